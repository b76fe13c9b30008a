(** The second moments of an epoch in a random order. On the family, E[T'T] = aI + b11' and
    E[T'AT] = A(cI + d11'), because a swap of two indices changes neither. The four coefficients
    are nonnegative, and an epoch from the ones gives a + nb and c + nd. *)
From RPCD Require Export Patterns.

Section Moments.
  Variables (n : nat) (A : mat).

  Lemma form_moment W x :
    form n (moment n A W) x = mean (orders n) (fun p => form n W (epoch n A p x)).
  Proof.
    transitivity
      (mean (orders n) (fun p => form n (mul n (transpose (T n A p)) (mul n W (T n A p))) x)).
    - unfold form, apply, dot. rewrite mean_sum. apply sum_ext. intros.
      rewrite mean_scale, mean_sum. f_equal. apply sum_ext. intros. now rewrite mean_scale_r.
    - apply mean_ext. intros p Hp. unfold form.
      assert (E : forall i, index n i -> apply n (T n A p) x i = epoch n A p x i).
      { intros. symmetry. apply epoch_matrix; [intro; now apply order_index|easy]. }
      erewrite dot_ext; [|reflexivity|intros; apply apply_mul]. rewrite dot_transpose.
      apply dot_ext; [exact E|]. intros. rewrite apply_mul. now apply dot_ext.
  Qed.

  (** The mean of an epoch followed by its reverse. *)
  Definition round_trip : mat :=
    fun i j => mean (orders n) (fun p => mul n (T n A (rev p)) (T n A p) i j).

  Lemma reversed_index p : In p (orders n) -> forall k, In k (rev p) -> index n k.
  Proof. intros Hp k. rewrite <- in_rev. now apply order_index. Qed.

  Lemma moment_round_trip : symmetric n A -> equal n (moment n A A) (mul n A round_trip).
  Proof.
    intros H i j Hi Hj. unfold mul at 1, round_trip.
    erewrite sum_ext by (intros; symmetry; apply mean_scale). rewrite <- mean_sum.
    apply mean_ext. intros p Hp.
    pose proof (epoch_adjoint n A (rev p) (epoch n A p (Id j)) (Id i) H (reversed_index p Hp)) as E.
    rewrite rev_involutive, dot_Id in E by easy. etransitivity; [symmetry; exact E|].
    apply sum_ext. intros k Hk.
    now rewrite (epoch_matrix n A (rev p)) by eauto using reversed_index.
  Qed.

  Hypothesis HA : invariant n A.

  Lemma moment_invariant W : invariant n W -> invariant n (moment n A W).
  Proof.
    intros HW a b i j Ha Hb Hi Hj. unfold moment. rewrite <- (mean_swapped n a b) by easy.
    apply mean_ext. intros p Hp. pose proof (fun k => proj1 (order_index n p k Hp)).
    unfold mul, transpose. rewrite <- (sum_swapped n a b) by easy. apply sum_ext. intros k Hk.
    rewrite T_swapped, <- (sum_swapped n a b) by easy. f_equal. apply sum_ext. intros l Hl.
    now rewrite HW, T_swapped.
  Qed.

  Lemma round_trip_invariant : invariant n round_trip.
  Proof.
    intros a b i j Ha Hb Hi Hj. unfold round_trip. rewrite <- (mean_swapped n a b) by easy.
    apply mean_ext. intros p Hp. pose proof (fun k => proj1 (order_index n p k Hp)).
    unfold mul. rewrite <- (sum_swapped n a b) by easy. apply sum_ext. intros k Hk.
    rewrite <- map_rev, !T_swapped; eauto using reversed_index.
  Qed.
End Moments.

Lemma form_of_Id n x : form n Id x = norm2 n x.
Proof. apply dot_ext; [easy|]. intros. now apply dot_Id. Qed.

Section Family.
  Variables (n : nat) (t : R).
  Hypotheses (Hn : (2 <= n)%nat) (Ht : 0 < t < 1).
  Notation A := (family n t).
  Notation alpha := (Formula.alpha n t).
  Notation mu := (Formula.mu n t).

  Lemma sum_after_ones p : In p (orders n) ->
    sum n (epoch n A p ones) = INR n - mu * Formula.h n t.
  Proof.
    intros Hp. destruct (parameters n t Hn Ht) as (_ & Ha & _).
    etransitivity; [exact (epoch_on_ones n t Hn Ht p (fun y => y) Hp)|]. cbv beta.
    rewrite sum_sub, sum_const, sum_scale, geometric by lra. unfold Formula.h. field. lra.
  Qed.

  Lemma norm2_after_ones p : In p (orders n) ->
    norm2 n (epoch n A p ones) = INR n * Formula.norm_S n t.
  Proof.
    intros Hp. destruct (parameters n t Hn Ht) as (N & Ha & _).
    etransitivity; [exact (epoch_on_ones n t Hn Ht p (fun y => y * y) Hp)|].
    rewrite (sum_ext n _ (fun k => 1 - 2 * mu * (1 + alpha) ^ (k - 1) +
                                   mu ^ 2 * ((1 + alpha) * (1 + alpha)) ^ (k - 1)))
      by (intros; rewrite Rpow_mult_distr; ring).
    rewrite sum_add, sum_sub, sum_const, !sum_scale, !geometric by nra.
    unfold Formula.norm_S, Formula.h. rewrite pow_sqr. field. nra.
  Qed.

  Lemma form_after_ones p : In p (orders n) ->
    form n A (epoch n A p ones) = INR n * mu * Formula.norm_G n t.
  Proof.
    intros Hp. destruct (parameters n t Hn Ht) as (N & Ha & _ & E).
    rewrite (pattern_form (family_pattern n t)), sum_after_ones, norm2_after_ones by easy.
    unfold Formula.norm_S, Formula.norm_G, Formula.h. rewrite pow_sqr, Rpow_mult_distr, E.
    field. lra.
  Qed.

  Lemma product_nonneg M N i j :
    (forall k, index n k -> 0 <= M i k /\ 0 <= N k j) -> 0 <= mul n M N i j.
  Proof. intros H. apply sum_nonneg. intros k Hk. apply Rmult_le_pos; now apply H. Qed.

  Lemma distance_moment : exists a b, 0 <= a /\ 0 <= b /\
    equal n (moment n A Id) (pattern a b) /\ Formula.norm_S n t = a + INR n * b.
  Proof.
    destruct (invariant_pattern n (moment n A Id) Hn) as (a & b & Hb & E).
    - apply moment_invariant; [apply family_invariant|].
      intros a b i j _ _ _ _. unfold Id, swap. compare_indices; reflexivity.
    - intros i j Hi Hj. apply mean_nonneg. intros p Hp. apply product_nonneg. intros k Hk.
      rewrite (Id_mul n _ k j Hk Hj). split; apply T_nonneg; try easy; intro; now apply order_index.
    - exists a, b. repeat split; try easy.
      + apply (pattern_semidefinite E Hn). intros x. rewrite form_moment. apply mean_nonneg.
        intros. rewrite form_of_Id. apply norm2_nonneg.
      + pose proof (pattern_form E ones) as K. rewrite form_moment, sum_ones, norm2_ones in K.
        erewrite mean_ext in K by (intros; rewrite form_of_Id; now apply norm2_after_ones).
        rewrite mean_const in K by apply orders_nonempty.
        apply (Rmult_eq_reg_l (INR n)); [lra|apply not_0_INR; lia].
  Qed.

  Lemma value_moment : exists c d, 0 <= c /\ 0 <= d /\
    equal n (moment n A A) (mul n A (pattern c d)) /\ Formula.norm_G n t = c + INR n * d.
  Proof.
    destruct (parameters n t Hn Ht) as (N & Ha & Hmu & Emu).
    destruct (invariant_pattern n (round_trip n A) Hn) as (c & d & Hd & E).
    - apply round_trip_invariant, family_invariant.
    - intros i j Hi Hj. apply mean_nonneg. intros p Hp. apply product_nonneg. intros k Hk.
      split; apply T_nonneg; try easy; [now apply reversed_index|intro; now apply order_index].
    - pose proof (moment_round_trip n A (family_symmetric n t)) as F. rewrite E in F.
      pose proof F as G. rewrite (family_pattern n t) in G at 3. rewrite pattern_product in G.
      exists c, d. repeat split; try easy.
      + enough (0 <= (1 + alpha) * c) by nra. apply (pattern_semidefinite G Hn). intros x.
        rewrite form_moment. apply mean_nonneg. intros p _. set (y := epoch n A p x).
        destruct (family_bounds n t Hn Ht) as [_ B]. specialize (B y).
        pose proof (norm2_nonneg n y). nra.
      + pose proof (pattern_form G ones) as K. rewrite form_moment, sum_ones, norm2_ones in K.
        rewrite (mean_ext _ _ _ form_after_ones), mean_const in K by apply orders_nonempty.
        apply (Rmult_eq_reg_l (INR n * mu)); [rewrite K, Emu; ring|nra].
  Qed.
End Family.
