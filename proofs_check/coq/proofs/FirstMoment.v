(** The means of PΓ^(-1)P' and of the matrix of an epoch. Both are invariant under swaps, and
    neither the trace of a term nor the sum of its entries depends on the order. *)
From RPCD Require Export Triangle.

Definition relabelled n p M := mul n (P p) (mul n M (transpose (P p))).               (* PMP' *)
Definition mean_relabelled n M : mat := fun i j => mean (orders n) (fun p => relabelled n p M i j).

Lemma sum_mean_constant n (F : list nat -> vec) c :
  (forall p, In p (orders n) -> sum n (F p) = c) ->
  sum n (fun i => mean (orders n) (fun p => F p i)) = c.
Proof. intros H. rewrite <- mean_sum, (mean_ext _ _ _ H). apply mean_const, orders_nonempty. Qed.

Lemma P_row n p k l : In p (orders n) -> index n k -> index n l ->
  P p (nth (k - 1) p O) l = Id k l.
Proof.
  intros Hp Hk Hl. unfold P. destruct (Nat.eq_dec k l) as [->|]; [now rewrite !Id_same|].
  rewrite !Id_other; [easy..|]. intros E.
  apply NoDup_nth in E; rewrite ?(order_length n p Hp); try indices. now apply (order_NoDup n).
Qed.

Lemma P_swapped n p a b i k : In p (orders n) -> index n k ->
  P (map (swap a b) p) (swap a b i) k = P p i k.
Proof.
  intros Hp Hk. unfold P, Id. rewrite (nth_indep _ O (swap a b O)), map_nth, swap_eqb; [easy|].
  rewrite map_length, (order_length n p Hp). indices.
Qed.

Lemma relabelled_entry n p M k l : In p (orders n) -> index n k -> index n l ->
  relabelled n p M (nth (k - 1) p O) (nth (l - 1) p O) = M k l.
Proof.
  intros Hp Hk Hl. rewrite <- (dot_Id n k (fun i => M i l) Hk).
  apply dot_ext; intros i Hi; [now apply (P_row n)|]. rewrite <- (apply_column n M l i Hl).
  apply dot_ext; [easy|]. intros. now apply (P_row n).
Qed.

Lemma mean_relabelled_invariant n M : invariant n (mean_relabelled n M).
Proof.
  intros a b i j Ha Hb _ _. unfold mean_relabelled. rewrite <- (mean_swapped n a b) by easy.
  apply mean_ext. intros p Hp. apply dot_ext; intros k Hk; [now apply (P_swapped n)|].
  apply dot_ext; [easy|]. intros. now apply (P_swapped n).
Qed.

Lemma mean_relabelled_trace n M :
  sum n (fun i => mean_relabelled n M i i) = sum n (fun i => M i i).
Proof.
  apply sum_mean_constant. intros p Hp. rewrite <- (sum_over_order n p) by easy.
  apply sum_ext. intros. now apply relabelled_entry.
Qed.

Lemma mean_relabelled_total n M :
  sum n (fun i => sum n (mean_relabelled n M i)) = sum n (fun i => sum n (M i)).
Proof.
  erewrite sum_ext by (intros; symmetry; apply mean_sum).
  apply sum_mean_constant. intros p Hp. rewrite <- (sum_over_order n p) by easy.
  apply sum_ext. intros. rewrite <- (sum_over_order n p) by easy.
  apply sum_ext. intros. now apply relabelled_entry.
Qed.

Theorem lemma_4_2_holds : lemma_4_2.
Proof.
  intros n t Hn Ht M [_ Left]. pose proof (parameters n t Hn Ht).
  pose proof (inverse_unique n _ M _ Left (Gamma_right_inverse n t)) as E.
  apply (invariant_by_sums n (mean_relabelled n M)); [easy|apply mean_relabelled_invariant| |].
  - rewrite mean_relabelled_trace, <- sum_const. apply sum_ext. intros i Hi.
    rewrite E by easy. unfold Formula.Gamma_inv. now order_indices.
  - rewrite mean_relabelled_total, (sum_ext n _ (fun i => (1 + Formula.alpha n t) ^ (i - 1))).
    + rewrite sum_of_powers by easy. unfold Formula.h, Formula.gamma. field. lra.
    + intros i Hi. rewrite (sum_ext n _ _ (fun j => E i j Hi)), Gamma_inv_row_sum by indices.
      order_indices. ring.
Qed.

(** For the coordinate that is updated k-th, the diagonal entry is α((1 + α)^(k-1) - 1). *)
Lemma T_trace n t p : (2 <= n)%nat -> 0 < t < 1 -> In p (orders n) ->
  sum n (fun i => T n (family n t) p i i) = Formula.alpha n t * (Formula.h n t - INR n).
Proof.
  intros Hn Ht Hp. rewrite <- (sum_over_order n p), <- sum_of_powers by easy.
  rewrite <- (Rmult_1_r (INR n)), <- sum_const, <- sum_sub, <- sum_scale.
  apply sum_ext. intros k Hk. unfold T. rewrite (epoch_entry n t p k _ 0) by auto using Id_other.
  rewrite (sum_single n _ _ (order_nth_index n p k Hp Hk)), Id_same by auto using Id_other. ring.
Qed.

Theorem b_rpcd_holds : b_rpcd.
Proof.
  intros n t Hn Ht i j Hi Hj. destruct (parameters n t Hn Ht) as (H2 & Ha & _ & Hm).
  rewrite (invariant_by_sums n _ (Formula.alpha n t * (INR n - 1) * Formula.gamma n t)
             (Formula.beta n t) Hn (B_rpcd_invariant n _ (family_invariant n t))); try easy.
  - unfold Formula.B_rpcd. order_indices; ring.
  - apply sum_mean_constant. intros p Hp. rewrite T_trace by easy.
    unfold Formula.h, Formula.gamma. field. lra.
  - rewrite rpcd_total by easy. unfold Formula.rho_rpcd, Formula.beta, Formula.h, Formula.gamma.
    rewrite Hm. field. lra.
Qed.
