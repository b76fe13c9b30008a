(** If a nonnegative matrix has a positive eigenvector w, that eigenvalue is its spectral radius.
    For another eigenvector v, read the eigenvalue equation at a row where |v_i|/w_i is largest. *)
From Coquelicot Require Import Complex.
From RPCD Require Export Vectors.

Lemma largest_entry n (a : vec) :
  (1 <= n)%nat -> exists k, index n k /\ forall i, index n i -> a i <= a k.
Proof.
  induction 1 as [|n H (k & Hk & IH)].
  - exists 1%nat. split; [indices|]. intros i Hi. replace i with 1%nat by indices. lra.
  - destruct (Rle_dec (a k) (a (S n))); [exists (S n)|exists k]; (split; [indices|]); intros i Hi;
      (destruct (Nat.eq_dec i (S n)) as [->|]; [|assert (a i <= a k) by (apply IH; indices)]); lra.
Qed.

Lemma modulus_of_dot n u x y : (forall j, index n j -> 0 <= u j) ->
  Cmod (dot n u x, dot n u y) <= dot n u (fun j => Cmod (x j, y j)).
Proof.
  unfold dot. induction n as [|n IH]; intros H; cbn [sum]; [apply Req_le, Cmod_0|].
  eapply Rle_trans; [apply (Cmod_triangle (_, _) (_, _))|]. apply Rplus_le_compat.
  - apply IH. intros. apply H. indices.
  - rewrite <- (Rabs_pos_eq (u (S n))) at 3 by (apply H; indices).
    rewrite <- Cmod_R, <- Cmod_mult. apply Req_le. unfold Cmult. simpl. do 2 f_equal; ring.
Qed.

Lemma eigenvalue_of_vector n M (r : R) x k : index n k -> x k <> 0 ->
  (forall i, index n i -> apply n M x i = r * x i) -> is_eigenvalue n M r.
Proof.
  intros Hk Hx E. exists x, x. split.
  - destruct (norm2_nonneg n x); [lra|]. now destruct Hx; apply (norm2_zero n).
  - intros i Hi. rewrite E by easy. unfold Cmult. simpl. f_equal; ring.
Qed.

Lemma radius_unique n M a b : is_radius n M a -> is_radius n M b -> a = b.
Proof. intros [(y & Hy & <-) Ha] [(z & Hz & <-) Hb]. apply Rle_antisym; auto. Qed.

Section Perron.
  Variables (n : nat) (M : mat) (w : vec) (r : R).
  Hypotheses (Hn : (1 <= n)%nat) (HM : forall i j, index n i -> index n j -> 0 <= M i j).
  Hypotheses (Hw : forall i, 0 < w i) (Eigen : forall i, index n i -> apply n M w i = r * w i).

  Lemma perron_bound z : is_eigenvalue n M z -> Cmod z <= r.
  Proof.
    intros (x & y & Nonzero & E). set (v i := Cmod (x i, y i)).
    destruct (largest_entry n (fun i => v i / w i) Hn) as (k & Hk & Largest).
    set (c := v k / w k) in *. pose proof (Hw k).
    assert (Below : forall i, index n i -> v i <= c * w i).
    { intros i Hi. apply Rcomplements.Rle_div_l; [apply Hw|now apply Largest]. }
    assert (Hc : 0 < c).
    { apply Rnot_le_lt. intros Hc. apply (Rlt_not_le _ _ Nonzero).
      unfold norm2, dot. rewrite <- sum_add, <- (Rmult_0_r (INR n)), <- sum_const.
      apply sum_le. intros i Hi. specialize (Below i Hi). specialize (Hw i).
      assert (Zero : v i = 0) by (apply Rle_antisym; [nra|apply Cmod_ge_0]).
      apply Cmod_eq_0 in Zero. injection Zero as -> ->. lra. }
    apply (Rmult_le_reg_r (c * w k)); [nra|].
    replace (c * w k) with (v k) at 1 by (unfold c; field; lra).
    replace (r * (c * w k)) with (c * apply n M w k) by (rewrite Eigen by easy; ring).
    unfold v. rewrite <- Cmod_mult, <- E by easy.
    eapply Rle_trans; [apply modulus_of_dot; auto|]. unfold apply, dot. rewrite <- sum_scale.
    apply sum_le. intros j Hj. fold (v j). specialize (Below j Hj). specialize (HM k j Hk Hj). nra.
  Qed.

  Lemma perron : is_radius n M r.
  Proof.
    assert (H : is_eigenvalue n M r).
    { apply (eigenvalue_of_vector n M r w 1); [indices|apply Rgt_not_eq, Hw|easy]. }
    split; [|exact perron_bound]. exists r. split; [easy|].
    apply Rle_antisym; [now apply perron_bound|]. rewrite Cmod_R. apply Rle_abs.
  Qed.
End Perron.
