(** A matrix that no swap of two indices changes is aI + b11', so its trace and the sum of its
    entries fix it. A mean over all orders is such a matrix if its terms follow a relabelling. *)
From RPCD Require Export Epochs.

Definition invariant n (M : mat) := forall a b i j,
  index n a -> index n b -> index n i -> index n j -> M (swap a b i) (swap a b j) = M i j.

Lemma invariant_entries n M : (2 <= n)%nat -> invariant n M ->
  equal n M (fun i j => if i =? j then M 1%nat 1%nat else M 1%nat 2%nat).
Proof.
  intros Hn H i j Hi Hj. rewrite <- (H i 1%nat i j) by indices.
  destruct (Nat.eqb_spec i j); [f_equal; unfold swap; compare_indices|].
  rewrite <- (H (swap i 1 j) 2%nat) by (try apply swap_index; indices).
  f_equal; unfold swap; compare_indices.
Qed.

Lemma invariant_row_sum n M i : (2 <= n)%nat -> invariant n M -> index n i ->
  sum n (M i) = M 1%nat 1%nat + (INR n - 1) * M 1%nat 2%nat.
Proof.
  intros Hn H Hi.
  rewrite (sum_ext n _ (fun j => Id i j * (M 1%nat 1%nat - M 1%nat 2%nat) + M 1%nat 2%nat)).
  - rewrite sum_add, sum_Id, sum_const by easy. ring.
  - intros j Hj. rewrite (invariant_entries n M Hn H i j) by easy. unfold Id.
    destruct (i =? j); ring.
Qed.

Lemma invariant_by_sums n M d c : (2 <= n)%nat -> invariant n M ->
  sum n (fun i => M i i) = INR n * d ->
  sum n (fun i => sum n (M i)) = INR n * (d + (INR n - 1) * c) ->
  equal n M (fun i j => if i =? j then d else c).
Proof.
  intros Hn H Trace Total i j Hi Hj. pose proof (le_INR _ _ Hn : 1 + 1 <= INR n).
  erewrite sum_ext, sum_const in Trace
    by (intros; now rewrite (invariant_entries n M Hn H), Nat.eqb_refl).
  erewrite sum_ext, sum_const in Total by (intros; now apply invariant_row_sum).
  apply Rmult_eq_reg_l in Trace, Total; [|lra..].
  rewrite (invariant_entries n M Hn H i j) by easy. destruct (i =? j); nra.
Qed.

(** ** Relabelling *)

Lemma sum_over_list p a :
  sum (length p) (fun k => a (nth (k - 1) p O)) = fold_right (fun i total => a i + total) 0 p.
Proof.
  rewrite <- (Rplus_0_r (sum _ _)). generalize 0.
  induction p as [|i p IH] using rev_ind; intros c; [simpl; ring|].
  rewrite last_length, fold_right_app, <- IH. simpl. rewrite Nat.sub_0_r, nth_middle, Rplus_assoc.
  f_equal. apply sum_ext. intros. now rewrite app_nth1 by indices.
Qed.

Lemma nth_in_turn n k : index n k -> nth (k - 1) (in_turn n) O = k.
Proof. intros. unfold in_turn. rewrite seq_nth; indices. Qed.

Lemma sum_over_order n p a : In p (orders n) -> sum n (fun k => a (nth (k - 1) p O)) = sum n a.
Proof.
  intros Hp. transitivity (sum n (fun k => a (nth (k - 1) (in_turn n) O))).
  - rewrite <- (order_length n p Hp) at 1. rewrite <- (order_length n _ (in_turn_order n)) at 1.
    rewrite !sum_over_list. apply in_orders in Hp. induction Hp; simpl; lra.
  - apply sum_ext. intros. now rewrite nth_in_turn.
Qed.

Lemma order_nth_index n p k : In p (orders n) -> index n k -> index n (nth (k - 1) p O).
Proof.
  intros Hp Hk. apply (order_index n p _ Hp), nth_In. rewrite (order_length n p Hp). indices.
Qed.

Lemma sum_swapped n a b x : index n a -> index n b -> sum n (fun i => x (swap a b i)) = sum n x.
Proof.
  intros Ha Hb. rewrite <- (sum_over_order n (map (swap a b) (in_turn n)) x).
  - apply sum_ext. intros k Hk.
    rewrite (nth_indep _ O (swap a b O)), map_nth, nth_in_turn; try easy.
    unfold in_turn. rewrite map_length, seq_length. indices.
  - now apply in_orders, swap_in_turn.
Qed.

Lemma swap_eqb a b i j : (swap a b i =? swap a b j) = (i =? j).
Proof. unfold swap. compare_indices. Qed.

Lemma epoch_swapped n A p a b x y : invariant n A -> (forall k, In k p -> index n k) ->
  index n a -> index n b -> (forall i, y (swap a b i) = x i) ->
  forall i, epoch n A (map (swap a b) p) y (swap a b i) = epoch n A p x i.
Proof.
  intros H Hp Ha Hb. revert x y. induction p as [|k p IH]; intros x y E; [easy|].
  assert (Hk : index n k) by auto with datatypes. apply IH; [auto with datatypes|].
  intros i. unfold update. rewrite swap_eqb, !E, H by easy. destruct (i =? k); [|easy].
  do 2 f_equal. unfold apply, dot. rewrite <- (sum_swapped n a b) by easy.
  apply sum_ext. intros. now rewrite H, E.
Qed.

Lemma T_swapped n A p a b i j : invariant n A -> (forall k, In k p -> index n k) ->
  index n a -> index n b -> index n i -> index n j ->
  T n A (map (swap a b) p) (swap a b i) (swap a b j) = T n A p i j.
Proof. intros. apply epoch_swapped; try easy. intros k. unfold Id. now rewrite swap_eqb. Qed.

Lemma B_rpcd_invariant n A : invariant n A -> invariant n (B_rpcd n A).
Proof.
  intros H a b i j Ha Hb Hi Hj. unfold B_rpcd. rewrite <- (mean_swapped n a b) by easy.
  apply mean_ext. intros p Hp. apply T_swapped; try easy. intros k. now apply order_index.
Qed.
