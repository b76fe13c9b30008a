(** With e = 1/(n-1) and x = 1 + et, the radius y = ρ(B_RPCD) is the mean of 1 - (1-t)x^k over
    k = 0, ..., n-1. The ratio xy'/y has a negative derivative, because its numerator splits as
      t^2 (x(y'^2 - yy'') - eyy') = x(ty' - 3y/2)^2 + yL,   L = (1 + 2x)ty' - xt^2y'' - 9xy/4.
    L is linear in y, and it is positive on each term of the mean. *)
From Coquelicot Require Import Coquelicot.
From RPCD Require Import Family.

Lemma sum_pos n a : (1 <= n)%nat -> (forall i, index n i -> 0 < a i) -> 0 < sum n a.
Proof.
  intros Hn H. destruct n; [lia|].
  apply Rplus_le_lt_0_compat; [apply sum_nonneg; intros; apply Rlt_le|]; apply H; indices.
Qed.

Lemma sum_derivative n (u : nat -> R -> R) u' t : (forall i, is_derive (u i) t (u' i)) ->
  is_derive (fun t => sum n (fun i => u i t)) t (sum n u').
Proof.
  intros H. induction n as [|n IH]; [apply (is_derive_const 0)|].
  exact (is_derive_plus _ _ _ _ _ IH (H (S n))).
Qed.

(** The first three terms of (1 + u)^k, where v = ku. *)
Lemma binomial_lower_bound u k : 0 <= u ->
  let v := INR k * u in 1 + v + v * (v - u) / 2 <= (1 + u) ^ k.
Proof.
  intros Hu. induction k as [|k IH]; [simpl; lra|]. rewrite S_INR. simpl in *.
  pose proof (Rmult_le_compat_l u _ _ Hu IH).
  assert (0 <= INR k * (INR k - 1)) by (destruct k; [simpl|rewrite S_INR; pose (pos_INR k)]; nra).
  pose proof (pow_le u 3 Hu). nra.
Qed.

(** The inequality xL > 0 for one term, with u = et, v = ku and z = x^k. The factor q grows with t,
    so the worst case is t = v. *)
Lemma term_inequality u v t z : 0 < u <= v -> v <= t <= 1 -> 1 + v + v * (v - u) / 2 <= z ->
  let x := 1 + u in 9 / 4 * x ^ 2 <
  z * ((1 + 2 * x) * (t * x - (1 - t) * v) - 2 * t * v * x
       + (1 - t) * (v * (v - u) + 9 / 4 * x ^ 2)).
Proof.
  intros Hu Ht Hz x. set (w := 1 + v + v * (v - u) / 2) in Hz.
  pose (q t := (1 + 2 * x) * (t * x - (1 - t) * v) - 2 * t * v * x
               + (1 - t) * (v * (v - u) + 9 / 4 * x ^ 2)). change (9 / 4 * x ^ 2 < z * q t).
  assert (Grows : q v <= q t).
  { assert (0 <= x - x ^ 2 / 4 + v - v * (v - u)) by (unfold x; nra). unfold q. nra. }
  assert (Worst : 9 / 4 * x ^ 2 < w * q v).
  { apply Rminus_gt_0_lt. replace (_ - _) with (v / 8 * (2 * v + 5 * u + v * (1 - v) +
      4 * v * (1 - v ^ 3) + 2 * u * (1 - u) + u * v * (15 - 10 * v + 8 * v ^ 2) +
      u ^ 2 * (17 * v - 9 * u - 5 * v ^ 2 + u * v))) by (unfold w, q, x; field).
    assert (v ^ 2 <= v) by nra. apply Rmult_lt_0_compat; [lra|].
    repeat (apply Rplus_lt_le_0_compat; [|apply Rmult_le_pos; nra]). lra. }
  assert (1 <= w) by (unfold w; nra). pose proof (pow2_ge_0 x). assert (0 < q v) by nra. nra.
Qed.

Section Terms.
  Variable e : R.
  Definition linear_part t y y' y'' :=
    let x := 1 + e * t in (1 + 2 * x) * t * y' - x * t ^ 2 * y'' - 9 / 4 * x * y.

  Definition term k t := 1 - (1 - t) * (1 + e * t) ^ k.
  Definition term' k t := let x := 1 + e * t in x ^ k * (1 - (1 - t) * INR k * e / x).
  Definition term'' k t := let x := 1 + e * t in
    x ^ k * INR k * e * (2 / x - (1 - t) * (INR k - 1) * e / x ^ 2).

  Lemma term_derivatives k t : 0 < 1 + e * t ->
    is_derive (term k) t (term' k t) /\ is_derive (term' k) t (term'' k t).
  Proof.
    intros Hx. unfold term, term', term''.
    split; auto_derive; try lra; destruct k; rewrite ?S_INR; simpl; field; lra.
  Qed.

  Lemma linear_part_of_term k t : 0 < e <= 1 -> INR k * e <= 1 -> 0 < t <= 1 ->
    0 < linear_part t (term k t) (term' k t) (term'' k t).
  Proof.
    intros He Hk Ht. assert (Hu : 0 < e * t <= 1) by nra. unfold linear_part, term, term', term''.
    destruct (Nat.eq_0_gt_0_cases k) as [->|K%(le_INR 1)]; [simpl; nra|]. simpl in K.
    apply (Rmult_lt_reg_l (1 + e * t)); [lra|]. rewrite Rmult_0_r. eapply Rlt_le_trans.
    - apply Rlt_Rminus, (term_inequality (e * t) (INR k * (e * t)) t); [nra..|].
      apply binomial_lower_bound. lra.
    - right. field. lra.
  Qed.
End Terms.

Section Radius.
  Variable n : nat.
  Hypothesis Hn : (2 <= n)%nat.
  Let e := / (INR n - 1).

  Definition average (u : R -> nat -> R -> R) t := sum n (fun k => u e (k - 1)%nat t) / INR n.
  Notation y := (average term).
  Notation y' := (average term').
  Notation y'' := (average term'').

  Let ranges : 2 <= INR n /\ 0 < e <= 1 /\ (INR n - 1) * e = 1.
  Proof.
    pose proof (le_INR _ _ Hn : 1 + 1 <= INR n).
    assert ((INR n - 1) * e = 1) by (apply Rinv_r; lra). nra.
  Qed.

  Lemma radius_as_average t : 0 < t < 1 -> Formula.rho_rpcd n t = y t.
  Proof.
    intros Ht. unfold Formula.rho_rpcd, average, term.
    rewrite sum_sub, sum_const, sum_scale, <- sum_of_powers, (Rmult_comm e) by easy.
    unfold Formula.mu, Formula.alpha, e, Rdiv. field. lra.
  Qed.

  Lemma average_at_1 : y 1 = 1.
  Proof. unfold average, term. rewrite sum_sub, sum_const, sum_scale. field. lra. Qed.

  Lemma average_derivatives t : 0 < t -> is_derive y t (y' t) /\ is_derive y' t (y'' t).
  Proof.
    intros Ht. split; apply (is_derive_scal_l (V := R_NormedModule)), sum_derivative;
      intros; apply term_derivatives; nra.
  Qed.

  Lemma linear_part_of_average t : 0 < t <= 1 -> 0 < linear_part e t (y t) (y' t) (y'' t).
  Proof.
    intros Ht. replace (linear_part _ _ _ _ _) with
      (average (fun e k t => linear_part e t (term e k t) (term' e k t) (term'' e k t)) t).
    - apply Rdiv_lt_0_compat; [|lra]. apply sum_pos; [lia|]. intros k [? ?%le_INR].
      apply linear_part_of_term; try lra. rewrite minus_INR by easy. simpl. nra.
    - unfold linear_part, average. rewrite 2 sum_sub, !sum_scale. lra.
  Qed.

  Theorem curvature_positive t : 0 < t <= 1 -> 0 < y t ->
    0 < (INR n - 1 + t) * (y' t ^ 2 - y t * y'' t) - y t * y' t.
  Proof.
    intros Ht Hy. pose proof (Rmult_lt_0_compat _ _ Hy (linear_part_of_average t Ht)) as L.
    assert (0 <= (1 + e * t) * (t * y' t - 3 / 2 * y t) ^ 2).
    { apply Rmult_le_pos; [nra|apply pow2_ge_0]. }
    apply (Rmult_lt_reg_l (e * t ^ 2)); [apply Rmult_lt_0_compat; nra|].
    replace (INR n - 1) with (/ e) by apply Rinv_inv. unfold linear_part in L.
    field_simplify; lra.
  Qed.
End Radius.
