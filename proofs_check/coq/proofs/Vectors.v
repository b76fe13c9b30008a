(** Inner products, and matrices that act on vectors. *)
From RPCD Require Export Sums.

Definition ones : vec := fun _ => 1.
Definition symmetric n M := equal n M (transpose M).

Lemma dot_sym n x y : dot n x y = dot n y x.
Proof. apply sum_ext. intros. ring. Qed.

Lemma dot_ext n x y u v :
  (forall i, index n i -> x i = u i) -> (forall i, index n i -> y i = v i) -> dot n x y = dot n u v.
Proof. intros H K. apply sum_ext. intros. now rewrite H, K. Qed.

Lemma dot_Id n k x : index n k -> dot n (Id k) x = x k.
Proof. apply sum_Id. Qed.

Lemma dot_linear n x a y b z :
  dot n x (fun i => a * y i + b * z i) = a * dot n x y + b * dot n x z.
Proof. unfold dot. rewrite <- !sum_scale, <- sum_add. apply sum_ext. intros. ring. Qed.

Lemma norm2_nonneg n x : 0 <= norm2 n x.
Proof. apply sum_nonneg. intros. nra. Qed.

Lemma norm2_zero n x i : norm2 n x = 0 -> index n i -> x i = 0.
Proof.
  induction n as [|n IH]; intros H Hi; [indices|].
  change (norm2 n x + x (S n) * x (S n) = 0) in H. pose proof (norm2_nonneg n x).
  destruct (Nat.eq_dec i (S n)) as [->|]; [nra|apply IH; [nra|indices]].
Qed.

Lemma apply_column n M j i : index n j -> apply n M (Id j) i = M i j.
Proof. intros. unfold apply. now rewrite dot_sym, dot_Id. Qed.

Lemma apply_mul n M N x i : apply n (mul n M N) x i = apply n M (apply n N x) i.
Proof.
  unfold apply, dot, mul. erewrite sum_ext by (intros; symmetry; apply sum_scale_r).
  rewrite sum_swap. apply sum_ext. intros. rewrite <- sum_scale. apply sum_ext. intros. ring.
Qed.

Lemma dot_transpose n M x y : dot n x (apply n M y) = dot n (apply n (transpose M) x) y.
Proof.
  change (apply n (fun _ => x) (apply n M y) O = dot n (apply n (transpose M) x) y).
  rewrite <- apply_mul. apply dot_ext; [intros; apply dot_sym|easy].
Qed.

Lemma dot_symmetric n M x y : symmetric n M -> dot n x (apply n M y) = dot n y (apply n M x).
Proof.
  intros H. rewrite dot_transpose, dot_sym. apply dot_ext; [easy|]. intros i Hi.
  apply dot_ext; [intros; symmetry; now apply H|easy].
Qed.

(** A quadratic form along a line. *)
Lemma form_line n M x c y : symmetric n M ->
  form n M (fun i => x i + c * y i) =
  form n M x + 2 * c * dot n y (apply n M x) + c ^ 2 * form n M y.
Proof.
  intros H. set (z := fun i => x i + c * y i).
  assert (K : forall u, dot n u (apply n M z) = dot n x (apply n M u) + c * dot n y (apply n M u)).
  { intros u. rewrite dot_symmetric, !(dot_sym n _ (apply n M u)) by easy.
    rewrite <- (Rmult_1_l (dot n _ x)), <- dot_linear. apply dot_ext; intros; unfold z; ring. }
  unfold form. rewrite K, !K, (dot_symmetric n M x y H). ring.
Qed.

Lemma form_nonneg n A x : positive_definite n A -> 0 <= form n A x.
Proof.
  intros [_ H]. destruct (norm2_nonneg n x) as [K|K]; [now apply Rlt_le, H|].
  apply sum_nonneg. intros i Hi. rewrite (norm2_zero n x i) by easy. lra.
Qed.

Lemma diagonal_positive n A i : positive_definite n A -> index n i -> 0 < A i i.
Proof.
  intros [_ H] Hi. specialize (H (Id i)). unfold form, norm2 in H.
  rewrite !dot_Id, apply_column, Id_same in H by easy. lra.
Qed.
