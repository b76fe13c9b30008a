(** Facts on coordinate descent for every positive definite A, each a direct calculation. *)
From Coquelicot Require Import Complex.
From RPCD Require Import Epochs.

Lemma epoch_zero n A p : epoch n A p (fun _ => 0) = fun _ => 0.
Proof.
  induction p as [|k p IH]; [easy|]. rewrite <- IH at 2. simpl. f_equal.
  rewrite update_line. extensionality i. unfold apply, dot. rewrite sum_scale_r. lra.
Qed.

(** The first update takes e_1 to 0. *)
Lemma ccd_first_column n A i : (1 <= n)%nat -> A 1%nat 1%nat <> 0 -> B_ccd n A i 1%nat = 0.
Proof.
  intros Hn H. unfold B_ccd, T. replace (in_turn n) with (1%nat :: seq 2 (n - 1)).
  - simpl. replace (update n A (Id 1%nat) 1) with (fun _ : nat => 0); [now rewrite epoch_zero|].
    rewrite update_line, apply_column by indices. extensionality k. now field.
  - destruct n; [easy|]. simpl. now rewrite Nat.sub_0_r.
Qed.

Theorem ccd_pi_first_column_holds : ccd_pi_first_column.
Proof.
  intros n A Hn HA p i Hp _. apply ccd_first_column; [lia|]. set (k := nth 0 p O).
  assert (Hk : index n k).
  { apply (order_index n p k Hp), nth_In. rewrite (order_length n p Hp). lia. }
  change (form n A (fun j => Id j k) <> 0).
  replace (fun j => Id j k) with (Id k) by (extensionality j; apply Id_sym).
  unfold form. rewrite dot_Id, apply_column by easy. now apply Rgt_not_eq, (diagonal_positive n).
Qed.

Lemma T_coordinate n A k i j : index n j -> T n A [k] i j = Id i j - Id i k * A k j / A k k.
Proof.
  intros Hj. unfold T. simpl. rewrite update_line, apply_column, (Id_sym j), (Id_sym k) by easy.
  lra.
Qed.

Theorem unit_scaling_holds : unit_scaling.
Proof.
  intros n A _ HA.
  assert (Root : forall i, index n i -> sqrt (A i i) <> 0 /\ sqrt (A i i) * sqrt (A i i) = A i i).
  { intros i Hi%(diagonal_positive n A i HA). split; [now apply Rgt_not_eq, sqrt_lt_R0|].
    apply sqrt_sqrt. lra. }
  split.
  - intros i (H & E)%Root. rewrite <- E at 1. now field.
  - intros k (Hk & E)%Root i j _ Hj. rewrite T_coordinate by easy. apply Root in Hj as [Hj _].
    rewrite <- E at 1. unfold Id. compare_indices; subst; now field.
Qed.

(** The adjoint of an epoch is the reversed epoch, and reversal permutes the orders. *)
Theorem rpcd_self_adjoint_holds : rpcd_self_adjoint.
Proof.
  intros n A _ [HA _] i j Hi Hj. unfold mul, transpose, B_rpcd.
  erewrite sum_ext by (intros; symmetry; apply mean_scale). symmetry.
  erewrite sum_ext by (intros; symmetry; apply mean_scale_r).
  rewrite <- !mean_sum, <- mean_reversed. apply mean_ext. intros p Hp.
  pose proof (epoch_adjoint n A p (Id j) (Id i) HA (fun k => proj1 (order_index n p k Hp))) as E.
  rewrite dot_Id in E by easy. etransitivity; [|symmetry; exact E].
  apply sum_ext. intros. now rewrite apply_column.
Qed.

(** A variance is not negative. *)
Lemma mean_squared_le {X} (l : list X) F :
  l <> [] -> mean l F * mean l F <= mean l (fun p => F p * F p).
Proof.
  intros H. set (m := mean l F). apply Rle_trans with (mean l (fun p => 2 * m * F p - m * m)).
  - rewrite mean_sub, mean_scale, mean_const by easy. fold m. lra.
  - apply mean_le. intros p _. pose proof (pow2_ge_0 (F p - m)). lra.
Qed.

Theorem jensen_holds : jensen.
Proof.
  intros n A Hn _ choices k x H.
  assert (Some : choices <> []).
  { destruct H as [-> | ->]; [apply orders_nonempty|apply coordinates_nonempty; lia]. }
  revert x. induction k as [|k IH]; intros x; [apply Rle_refl|]. simpl.
  eapply Rle_trans; [|apply mean_le; intros; apply IH]. unfold norm2, dot. rewrite mean_sum.
  apply sum_le. intros i _. now apply mean_squared_le.
Qed.

(** A real eigenvalue is a value of x'Ax/|x|^2, at the real or the imaginary part of its vector. *)
Lemma eigenvalue_form n A (z : R) :
  is_eigenvalue n A z -> exists x, 0 < norm2 n x /\ form n A x = z * norm2 n x.
Proof.
  intros (x & y & H & E). destruct (Rlt_le_dec 0 (norm2 n x)); [exists x|exists y].
  all: split; [lra|]; unfold form, norm2, dot; rewrite <- sum_scale; apply sum_ext.
  all: intros i [= Ex Ey]%E; rewrite ?Ex, ?Ey; ring.
Qed.

Lemma eigenvalue_positive n A (z : R) : positive_definite n A -> is_eigenvalue n A z -> 0 < z.
Proof. intros [_ HA] (x & H & E)%eigenvalue_form. specialize (HA x H). nra. Qed.

(** The form is not negative at e_i + e_j and e_i - e_j. *)
Lemma entry_bound n A i j : positive_definite n A -> unit_diagonal n A ->
  index n i -> index n j -> -1 <= A i j <= 1.
Proof.
  intros HA U Hi Hj. assert (H : forall c, 0 <= 1 + 2 * c * A i j + c ^ 2 * 1).
  { intros c. generalize (form_nonneg n A (fun k => Id j k + c * Id i k) HA).
    rewrite form_line by apply HA. unfold form. now rewrite !dot_Id, !apply_column, !U. }
  generalize (H 1) (H (-1)). lra.
Qed.

(** Add up A_ij x_i x_j <= (x_i^2 + x_j^2)/2. *)
Lemma form_le_trace n A x : positive_definite n A -> unit_diagonal n A ->
  form n A x <= INR n * norm2 n x.
Proof.
  intros HA U.
  apply Rle_trans with (sum n (fun i => (INR n * (x i * x i) + norm2 n x) * / 2)).
  - apply sum_le. intros i Hi. unfold apply, norm2, dot.
    rewrite <- sum_const, <- sum_add, <- sum_scale_r, <- sum_scale. apply sum_le. intros j Hj.
    generalize (entry_bound n A i j HA U Hi Hj) (pow2_ge_0 (x i - x j)) (pow2_ge_0 (x i + x j)).
    nra.
  - rewrite sum_scale_r, sum_add, sum_scale, sum_const. unfold norm2, dot. lra.
Qed.

Theorem largest_eigenvalue_holds : largest_eigenvalue.
Proof.
  intros n A _ HA U mu L Hmu%eigenvalue_positive HL; [|easy].
  rewrite (sum_ext n _ _ U), sum_const, Rmult_1_r. pose proof (eigenvalue_positive n A L HA HL).
  assert (L <= INR n).
  { apply eigenvalue_form in HL as (x & Hx & E). pose proof (form_le_trace n A x HA U). nra. }
  repeat split; [easy|]. apply Rplus_le_compat_l, Ropp_le_contravar, Rmult_le_compat_l; [lra|].
  apply Rinv_le_contravar; nra.
Qed.
