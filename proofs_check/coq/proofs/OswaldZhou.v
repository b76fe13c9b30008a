(** The bound of Oswald and Zhou. Let Γ be the triangle of A in the order p, let r = Ax, and let d
    be x minus the result of the epoch. Then Γd = r, and the epoch lowers x'Ax by |d|^2, which is at
    least 2c|r|^2 - c^2 |Γ'r|^2 for any c. The mean of |Γ'r|^2 is at most (1 + L)^2 |r|^2, so take
    c = 1/(1 + L)^2. Finally |r|^2 >= μ x'Ax. *)
From RPCD Require Import Epochs Precedence.

Definition triangle (A : mat) p : mat := fun i j => precedes p j i * A i j.
Definition displacement n A p (x : vec) : vec := fun i => x i - epoch n A p x i.

Lemma norm2_tangent n x y c : 2 * c * dot n x y - c ^ 2 * norm2 n y <= norm2 n x.
Proof.
  unfold norm2, dot. rewrite <- !sum_scale, <- sum_sub. apply sum_le. intros i _.
  pose proof (pow2_ge_0 (x i - c * y i)). lra.
Qed.

Lemma displacement_outside n A p x i : ~ In i p -> displacement n A p x i = 0.
Proof.
  intros H. apply Rminus_diag_eq. revert x. induction p as [|a p IH]; intros x; [easy|].
  simpl in *. rewrite <- IH by tauto. unfold update. now compare_indices.
Qed.

Section Bound.
  Variables (n : nat) (A : mat) (mu L : R).
  Hypotheses (Definite : positive_definite n A) (Unit : unit_diagonal n A).

  Lemma displacement_cons a p x i : index n a ->
    displacement n A (a :: p) x i =
    displacement n A p (update n A x a) i + Id a i * apply n A x a.
  Proof.
    intros Ha. unfold displacement. simpl. set (z := epoch n A p _).
    rewrite update_line, Unit by easy. field.
  Qed.

  Lemma epoch_decrease p x : NoDup p -> (forall k, In k p -> index n k) ->
    form n A (epoch n A p x) = form n A x - norm2 n (displacement n A p x).
  Proof.
    intros H. revert x. induction H as [|a p New _ IH]; intros x Hp; unfold norm2, dot.
    - rewrite (sum_ext n _ (fun _ => 0)), sum_const; intros; unfold displacement; simpl; ring.
    - assert (Ha : index n a) by auto with datatypes.
      set (d := displacement n A p (update n A x a)).
      rewrite (sum_ext n _ (fun i => d i * d i + Id a i * apply n A x a ^ 2)).
      + cbn [epoch fold_left]. fold (epoch n A p (update n A x a)).
        rewrite sum_add, sum_Id, IH, form_update; rewrite ?Unit; auto with datatypes real.
        * unfold norm2, dot, d. field.
        * apply Definite.
      + intros i _. rewrite displacement_cons by easy. unfold d, Id.
        compare_indices; [subst i; rewrite displacement_outside by easy|]; ring.
  Qed.

  Lemma triangle_displacement p x i : NoDup p -> (forall k, In k p -> index n k) -> In i p ->
    apply n (triangle A p) (displacement n A p x) i = apply n A x i.
  Proof.
    intros H. revert x. induction H as [|a p New _ IH]; intros x Hp Hi; [easy|].
    assert (Ha : index n a) by auto with datatypes. set (y := update n A x a).
    pose proof (displacement_outside n A p y a New) as Fixed. unfold apply at 1, dot.
    destruct (Nat.eq_dec a i) as [<-|Other].
    - rewrite (sum_single n _ a Ha); unfold triangle; simpl; intros; compare_indices; [|ring].
      rewrite displacement_cons, Unit, Id_same by easy. fold y. rewrite Fixed. ring.
    - rewrite (sum_ext n _ (fun j => triangle A p i j * displacement n A p y j +
                                     Id a j * (A i a * apply n A x a))).
      + rewrite sum_add, sum_Id by easy. unfold apply at 1, dot in IH.
        rewrite IH; [|auto with datatypes|now destruct Hi].
        unfold y. rewrite apply_update, Unit by easy. field.
      + intros j _. rewrite displacement_cons by easy. fold y. unfold triangle, Id. simpl.
        compare_indices; [subst j; rewrite Fixed|]; ring.
  Qed.

  Lemma epoch_estimate p x c : In p (orders n) -> let r := apply n A x in
    form n A (epoch n A p x) <=
    form n A x - 2 * c * norm2 n r + c ^ 2 * norm2 n (apply n (transpose (triangle A p)) r).
  Proof.
    intros Hp r. pose proof (order_NoDup n p Hp). pose proof (fun k => order_index n p k Hp) as Hk.
    rewrite epoch_decrease by (easy || apply Hk).
    set (y := apply n _ r). pose proof (norm2_tangent n (displacement n A p x) y c) as K.
    unfold y at 1 in K.
    rewrite dot_sym, <- dot_transpose, (dot_ext n r _ r r) in K; [fold (norm2 n r) in K; lra|easy|].
    intros. apply triangle_displacement; now try apply Hk.
  Qed.

  (** E[ΓΓ'] = (2A^2 + 2A + diag(A^2) + I)/6. *)
  Lemma mean_triangle r :
    mean (orders n) (fun p => norm2 n (apply n (transpose (triangle A p)) r)) =
    (2 * norm2 n (apply n A r) + 2 * form n A r +
     sum n (fun i => r i ^ 2 * norm2 n (apply n A (Id i))) + norm2 n r) / 6.
  Proof.
    replace (sum n _) with (sum n (fun j => norm2 n (fun i => A j i * r i))).
    - unfold norm2 at 1 2 4, form, dot, Rdiv.
      rewrite mean_sum, <- !sum_scale, <- !sum_add, <- sum_scale_r. apply sum_ext. intros j Hj.
      rewrite (mean_ext _ _ (fun p => sum n (fun i => precedes p j i * (A j i * r i)) ^ 2)).
      + rewrite mean_square_of_tail, Unit by easy. unfold apply, dot. field.
      + intros p _. simpl. rewrite Rmult_1_r. f_equal; apply sum_ext; intros i Hi;
          rewrite (proj1 Definite j i Hj Hi); apply Rmult_assoc.
    - unfold norm2, dot. rewrite sum_swap. apply sum_ext. intros i Hi. rewrite <- sum_scale.
      apply sum_ext. intros. rewrite apply_column by easy. ring.
  Qed.

  Hypotheses (Bounds : bounds n A mu L) (Nonempty : (1 <= n)%nat).

  Lemma bounds_enclose_one : 0 < mu <= 1 /\ 1 <= L.
  Proof.
    destruct Bounds as [Hmu H]. specialize (H (Id 1%nat)). unfold form, norm2 in H.
    rewrite !dot_Id, apply_column, Id_same, Unit in H by indices. lra.
  Qed.

  Lemma gradient_lower x : mu * form n A x <= norm2 n (apply n A x).
  Proof.
    destruct Bounds as [Hmu H]. destruct (H x) as [Lower _].
    pose proof (norm2_tangent n (apply n A x) x mu) as K. rewrite dot_sym in K.
    fold (form n A x) in K. nra.
  Qed.

  (** The form is nonnegative at Ax - Lx. *)
  Lemma gradient_upper x : norm2 n (apply n A x) <= L ^ 2 * norm2 n x.
  Proof.
    destruct bounds_enclose_one as [_ HL], Bounds as [_ H].
    destruct (H x) as [_ Hx], (H (apply n A x)) as [_ Hr].
    pose proof (form_nonneg n A (fun i => apply n A x i + - L * x i) Definite) as K.
    rewrite form_line, dot_symmetric in K by apply Definite. fold (norm2 n (apply n A x)) in K.
    apply (Rmult_le_compat_l (L ^ 2)) in Hx; [|apply pow2_ge_0].
    apply (Rmult_le_reg_l L); lra.
  Qed.

  Lemma mean_triangle_bound r :
    mean (orders n) (fun p => norm2 n (apply n (transpose (triangle A p)) r)) <=
    (1 + L) ^ 2 * norm2 n r.
  Proof.
    assert (sum n (fun i => r i ^ 2 * norm2 n (apply n A (Id i))) <= L ^ 2 * norm2 n r).
    { unfold norm2 at 2, dot. rewrite <- sum_scale. apply sum_le. intros i Hi.
      pose proof (gradient_upper (Id i)) as K. unfold norm2 at 2 in K.
      rewrite dot_Id, Id_same in K by easy. pose proof (pow2_ge_0 (r i)). nra. }
    rewrite mean_triangle. destruct bounds_enclose_one as [_ HL], (proj2 Bounds r) as [_ Upper].
    pose proof (gradient_upper r). pose proof (norm2_nonneg n r).
    assert (0 <= L * norm2 n r) by nra. nra.
  Qed.

  Lemma mean_epoch_bound x :
    mean (orders n) (fun p => form n A (epoch n A p x)) <= (1 - mu / (1 + L) ^ 2) * form n A x.
  Proof.
    destruct bounds_enclose_one as [_ HL]. unfold Rdiv. set (c := / (1 + L) ^ 2).
    assert (Hc : 0 <= c) by (apply Rlt_le, Rinv_0_lt_compat, pow_lt; lra).
    eapply Rle_trans; [apply mean_le; intros p; apply (epoch_estimate p x c)|].
    rewrite mean_add, mean_const, mean_scale by apply orders_nonempty.
    pose proof (Rmult_le_compat_l c _ _ Hc (gradient_lower x)).
    pose proof (Rmult_le_compat_l _ _ _ (pow2_ge_0 c) (mean_triangle_bound (apply n A x))) as K.
    rewrite <- Rmult_assoc in K. replace (c ^ 2 * (1 + L) ^ 2) with c in K; [lra|].
    unfold c. field. lra.
  Qed.
End Bound.

Theorem oswald_zhou_holds : oswald_zhou.
Proof.
  intros n A Hn Definite Unit mu L Bounds x l. assert (Nonempty : (1 <= n)%nat) by lia.
  apply expected_bound.
  - destruct (bounds_enclose_one n A mu L Unit Bounds Nonempty) as [Hmu HL].
    replace (1 - _) with (((1 + L) ^ 2 - mu) / (1 + L) ^ 2) by (field; lra).
    apply Rlt_le, Rdiv_lt_0_compat; nra.
  - intros y. pose proof (mean_epoch_bound n A mu L Definite Unit Bounds Nonempty y).
    unfold f, Rdiv in *. rewrite mean_scale_r. lra.
Qed.
