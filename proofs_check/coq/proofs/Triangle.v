(** The inverse of Γ, the lower triangle of A. A product with Γ needs only partial sums of a row
    or a column, and in the inverse these are powers of 1 + α. *)
From RPCD Require Export Family.

Lemma sum_up_to n m a : (m <= n)%nat -> sum n (fun k => if k <=? m then a k else 0) = sum m a.
Proof.
  induction 1 as [|n H IH].
  - apply sum_ext. intros k Hk. now rewrite leb_correct by indices.
  - cbn [sum]. rewrite IH, leb_correct_conv by lia. ring.
Qed.

Lemma inverse_unique n M L N : equal n (mul n L M) Id -> equal n (mul n M N) Id -> equal n L N.
Proof.
  intros HL HN i j Hi Hj. rewrite <- (apply_column n L j i Hj), <- (dot_Id n i (fun k => N k j) Hi).
  transitivity (apply n (mul n L M) (fun k => N k j) i); [|now apply dot_ext; auto].
  rewrite apply_mul. apply dot_ext; [easy|]. intros k Hk. now rewrite Id_sym, <- HN.
Qed.

(** Decides every comparison and every inequality of indices in the goal. *)
Ltac order_indices :=
  repeat match goal with
  | |- context [?a <? ?b] => destruct (Nat.ltb_spec a b); try indices
  | |- context [?a <=? ?b] => destruct (Nat.leb_spec a b); try indices
  end; compare_indices.

Section Triangle.
  Variables (n : nat) (t : R).
  Notation G := (Gamma (family n t)).
  Notation N := (Formula.Gamma_inv n t).
  Notation alpha := (Formula.alpha n t).

  Lemma Gamma_inv_column_sum m j : (1 <= j)%nat ->
    sum m (fun k => N k j) = if j <=? m then (1 + alpha) ^ (m - j) else 0.
  Proof.
    intros Hj. induction m as [|m IH]; cbn [sum]; [now order_indices|].
    rewrite IH. unfold Formula.Gamma_inv. order_indices.
    - replace (S m - j)%nat with (S (m - j)) by lia. simpl. rewrite Nat.sub_0_r. ring.
    - replace (S m - j)%nat with O by lia. ring.
    - ring.
  Qed.

  Lemma Gamma_inv_row_sum m i : (1 <= i)%nat ->
    sum m (N i) = (1 + alpha) ^ (i - 1) - if m <? i then (1 + alpha) ^ (i - m - 1) else 0.
  Proof.
    intros Hi. induction m as [|m IH]; cbn [sum]; [order_indices; rewrite Nat.sub_0_r; ring|].
    rewrite IH. unfold Formula.Gamma_inv. order_indices.
    - replace (i - m - 1)%nat with (S (i - S m - 1)) by lia. simpl. ring.
    - replace (i - m - 1)%nat with O by lia. ring.
    - ring.
  Qed.

  Lemma Gamma_right_inverse : equal n (mul n G N) Id.
  Proof.
    intros i j Hi Hj. unfold mul.
    rewrite (sum_ext n _ (fun k => Id i k * N k j - alpha * if k <=? i - 1 then N k j else 0)).
    - rewrite sum_sub, sum_Id, sum_scale, sum_up_to, Gamma_inv_column_sum by indices.
      replace (i - 1 - j)%nat with (i - j - 1)%nat by lia.
      unfold Formula.Gamma_inv, Id. order_indices; ring.
    - intros k Hk. unfold Gamma. rewrite family_entry. unfold Id. order_indices; ring.
  Qed.

  Lemma Gamma_left_inverse : equal n (mul n N G) Id.
  Proof.
    intros i j Hi Hj. unfold mul.
    rewrite (sum_ext n _
      (fun k => Id j k * N i k - alpha * (N i k - if k <=? j then N i k else 0))).
    - rewrite sum_sub, sum_Id, sum_scale, sum_sub, sum_up_to, !Gamma_inv_row_sum by indices.
      unfold Formula.Gamma_inv, Id. order_indices; ring.
    - intros k Hk. unfold Gamma. rewrite family_entry. unfold Id. order_indices; ring.
  Qed.
End Triangle.

Theorem gamma_inverse_holds : gamma_inverse.
Proof. intros n t _ _. split; [apply Gamma_right_inverse|apply Gamma_left_inverse]. Qed.
