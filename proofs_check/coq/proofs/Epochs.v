(** An epoch is linear, and its adjoint in the inner product of A is the reversed epoch.
    A bound on one step gives a bound on every run. *)
From RPCD Require Export Vectors Orders.

Lemma update_line n A x i :
  update n A x i = fun k => x k + - (apply n A x i / A i i) * Id i k.
Proof. extensionality k. unfold update, Id. compare_indices; subst; ring. Qed.

Lemma apply_update n A M x i k : index n i ->
  apply n M (update n A x i) k = apply n M x k - apply n A x i / A i i * M k i.
Proof.
  intros Hi. rewrite update_line, <- (apply_column n M i k Hi). set (c := _ / _). unfold apply.
  rewrite (dot_ext n _ _ (M k) (fun j => 1 * x j + - c * Id i j)), dot_linear; intros; ring.
Qed.

Lemma epoch_app n A p q x : epoch n A (p ++ q) x = epoch n A q (epoch n A p x).
Proof. apply fold_left_app. Qed.

Lemma epoch_matrix n A p x i : (forall k, In k p -> index n k) -> index n i ->
  epoch n A p x i = apply n (T n A p) x i.
Proof.
  revert i. induction p as [|k p IH] using rev_ind; intros i Hp Hi.
  - rewrite <- (dot_Id n i) by easy. apply dot_ext; [intros; apply Id_sym|easy].
  - assert (Hk : index n k) by auto with datatypes.
    assert (K : forall i, index n i -> epoch n A p x i = apply n (T n A p) x i)
      by auto with datatypes.
    unfold apply, T. erewrite dot_ext; [|intros; rewrite epoch_app|]; [|reflexivity..].
    rewrite epoch_app. cbn. unfold update. destruct (i =? k); [|now apply K].
    unfold apply at 1. rewrite K, (dot_ext n _ _ (A k) (apply n (T n A p) x)) by easy.
    fold (apply n A (apply n (T n A p) x) k). rewrite <- apply_mul.
    unfold apply, dot, Rdiv. rewrite <- sum_scale_r, <- sum_sub. apply sum_ext. intros.
    unfold mul, T. ring.
Qed.

Lemma form_update n A x i : symmetric n A -> index n i -> A i i <> 0 ->
  form n A (update n A x i) = form n A x - apply n A x i ^ 2 / A i i.
Proof.
  intros H Hi K. rewrite update_line, form_line by easy. unfold form.
  rewrite !dot_Id, apply_column by easy. now field.
Qed.

Lemma epoch_adjoint n A p x y : symmetric n A -> (forall k, In k p -> index n k) ->
  dot n y (apply n A (epoch n A p x)) = dot n (epoch n A (rev p) y) (apply n A x).
Proof.
  intros H. revert x. induction p as [|k p IH]; intros x Hp; [easy|].
  assert (Hk : index n k) by auto with datatypes.
  assert (Step : forall u v, dot n u (apply n A (update n A v k)) =
                 dot n u (apply n A v) - apply n A v k / A k k * apply n A u k).
  { intros u v. rewrite !(dot_symmetric n A u) by easy. rewrite !(dot_sym n _ (apply n A u)).
    exact (apply_update n A (fun _ => apply n A u) v k O Hk). }
  cbn [rev]. rewrite epoch_app. change (epoch n A (k :: p) x) with (epoch n A p (update n A x k)).
  rewrite IH, Step by auto with datatypes. set (z := epoch n A (rev p) y). cbn.
  rewrite (dot_symmetric n A (update _ _ _ _)), Step, (dot_symmetric n A x) by easy. lra.
Qed.

Lemma expected_bound n A choices F c :
  0 <= c -> (forall x, mean choices (fun p => F (epoch n A p x)) <= c * F x) ->
  forall k x, expected n A choices k F x <= c ^ k * F x.
Proof.
  intros Hc Step. induction k as [|k IH]; intros x; simpl; [lra|].
  eapply Rle_trans; [apply mean_le; intros; apply IH|]. rewrite mean_scale.
  specialize (Step x). pose proof (pow_le c k Hc). nra.
Qed.
