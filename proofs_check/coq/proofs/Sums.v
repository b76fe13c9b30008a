(** Finite sums and means are linear and monotone, and commute with each other. *)
From Coq Require Export Reals List Permutation Lia Lra Psatz FunctionalExtensionality.
From RPCD Require Export Statements.
Export ListNotations.
#[global] Open Scope R_scope.

Ltac indices := unfold index in *; lia.

Lemma sum_le n a b : (forall i, index n i -> a i <= b i) -> sum n a <= sum n b.
Proof.
  induction n as [|n IH]; intros H; simpl; [lra|].
  apply Rplus_le_compat; [apply IH; intros|]; apply H; indices.
Qed.

Lemma sum_ext n a b : (forall i, index n i -> a i = b i) -> sum n a = sum n b.
Proof. intros H. apply Rle_antisym; apply sum_le; intros; rewrite H by easy; lra. Qed.

Lemma sum_const n c : sum n (fun _ => c) = INR n * c.
Proof. induction n as [|n IH]; [simpl|rewrite S_INR; simpl; rewrite IH]; ring. Qed.

Lemma sum_nonneg n a : (forall i, index n i -> 0 <= a i) -> 0 <= sum n a.
Proof. intros H. apply sum_le in H. rewrite sum_const in H. lra. Qed.

Lemma sum_add n a b : sum n (fun i => a i + b i) = sum n a + sum n b.
Proof. induction n; simpl; lra. Qed.

Lemma sum_sub n a b : sum n (fun i => a i - b i) = sum n a - sum n b.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale n c a : sum n (fun i => c * a i) = c * sum n a.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale_r n c a : sum n (fun i => a i * c) = sum n a * c.
Proof. induction n; simpl; lra. Qed.

Lemma sum_swap n m (a : mat) :
  sum n (fun i => sum m (fun j => a i j)) = sum m (fun j => sum n (fun i => a i j)).
Proof. induction n as [|n IH]; simpl; [rewrite sum_const; ring|now rewrite sum_add, IH]. Qed.

Lemma sum_single n a k :
  index n k -> (forall i, index n i -> i <> k -> a i = 0) -> sum n a = a k.
Proof.
  induction n as [|n IH]; intros Hk H; [indices|]. simpl.
  destruct (Nat.eq_dec k (S n)) as [->|].
  - rewrite (sum_ext n a (fun _ => 0)), sum_const; [ring|]. intros; apply H; indices.
  - rewrite IH, (H (S n)); [ring|intros; try apply H; indices..].
Qed.

Lemma Id_same i : Id i i = 1.
Proof. unfold Id. now rewrite Nat.eqb_refl. Qed.

Lemma Id_other i j : i <> j -> Id i j = 0.
Proof. unfold Id. now destruct (Nat.eqb_spec i j). Qed.

Lemma Id_sym i j : Id i j = Id j i.
Proof. unfold Id. now rewrite Nat.eqb_sym. Qed.

Lemma sum_Id n k a : index n k -> sum n (fun i => Id k i * a i) = a k.
Proof.
  intros Hk. rewrite (sum_single n _ k Hk); [rewrite Id_same|intros; rewrite Id_other by lia]; ring.
Qed.

Section Means.
  Context {X : Type}.
  Implicit Types (l : list X) (F G : X -> R).

  Lemma mean_le l F G : (forall p, In p l -> F p <= G p) -> mean l F <= mean l G.
  Proof.
    intros H. destruct l as [|a l]; [apply Rle_refl|]. apply Rmult_le_compat_r.
    - apply Rlt_le, Rinv_0_lt_compat, lt_0_INR. simpl. lia.
    - induction (a :: l); simpl; [lra|]. apply Rplus_le_compat; auto with datatypes.
  Qed.

  Lemma mean_ext l F G : (forall p, In p l -> F p = G p) -> mean l F = mean l G.
  Proof. intros H. apply Rle_antisym; apply mean_le; intros; rewrite H by easy; lra. Qed.

  Lemma mean_add l F G : mean l (fun p => F p + G p) = mean l F + mean l G.
  Proof. unfold mean. generalize (INR (length l)); intro. induction l; simpl; lra. Qed.

  Lemma mean_sub l F G : mean l (fun p => F p - G p) = mean l F - mean l G.
  Proof. unfold mean. generalize (INR (length l)); intro. induction l; simpl; lra. Qed.

  Lemma mean_scale l c F : mean l (fun p => c * F p) = c * mean l F.
  Proof. unfold mean. generalize (INR (length l)); intro. induction l; simpl; lra. Qed.

  Lemma mean_scale_r l c F : mean l (fun p => F p * c) = mean l F * c.
  Proof. unfold mean. generalize (INR (length l)); intro. induction l; simpl; lra. Qed.

  Lemma mean_const l c : l <> [] -> mean l (fun _ => c) = c.
  Proof.
    intros H. unfold mean. replace (fold_right _ 0 l) with (INR (length l) * c).
    - field. apply not_0_INR. now destruct l.
    - clear H. induction l; cbn [length fold_right]; [simpl|rewrite S_INR]; lra.
  Qed.

  Lemma mean_nonneg l F : (forall p, In p l -> 0 <= F p) -> 0 <= mean l F.
  Proof.
    intros H. rewrite <- (Rmult_0_l (mean l F)) at 1. rewrite <- mean_scale.
    apply mean_le. intros p Hp. specialize (H p Hp). lra.
  Qed.

  Lemma mean_sum l n (F : X -> vec) :
    mean l (fun p => sum n (F p)) = sum n (fun i => mean l (fun p => F p i)).
  Proof.
    induction n as [|n IH]; simpl; [|now rewrite mean_add, IH].
    rewrite (mean_ext l _ (fun _ => 0 * 0)), mean_scale; intros; ring.
  Qed.

  Lemma mean_permutation l m F : Permutation l m -> mean l F = mean m F.
  Proof.
    intros H. unfold mean. rewrite (Permutation_length H). f_equal. induction H; simpl; lra.
  Qed.

  Lemma mean_map {Y} (m : list Y) (phi : Y -> X) F : mean (map phi m) F = mean m (fun p => F (phi p)).
  Proof. unfold mean. rewrite map_length. f_equal. induction m; simpl; lra. Qed.
End Means.

Lemma mean_coordinates n F : mean (coordinates n) F = sum n (fun i => F [i]) / INR n.
Proof.
  unfold coordinates, in_turn. rewrite mean_map. unfold mean. rewrite seq_length. f_equal.
  rewrite <- (Rplus_0_r (sum _ _)). generalize 0. induction n as [|n IH]; intros c; [simpl; ring|].
  rewrite seq_S, fold_right_app, IH. simpl. ring.
Qed.
