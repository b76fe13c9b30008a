(** The norms of S = E[T'T] and G = A^(-1/2) E[T'AT] A^(-1/2), and Proposition 4.4.
    Each matrix is aI + b11' with a, b >= 0, so its norm is its eigenvalue on the ones. *)
From RPCD Require Import SecondMoment.

Theorem norm_s_holds : norm_s.
Proof.
  intros n t Hn Ht. destruct (distance_moment n t Hn Ht) as (a & b & Ha & Hb & E & ->).
  apply (pattern_norm E); [lia|easy..].
Qed.

Theorem prop_4_4_distance_holds : prop_4_4_distance.
Proof.
  intros n t Hn Ht x l. destruct (distance_moment n t Hn Ht) as (a & b & Ha & Hb & E & ->).
  pose proof (pos_INR n). apply expected_bound; [nra|]. intros y.
  erewrite mean_ext by (intros; symmetry; apply form_of_Id).
  rewrite <- form_moment, (pattern_form E). pose proof (square_of_sum n y). nra.
Qed.

(** (c + nd)A - E[T'AT] = d(1 + α)(nI - 11'). *)
Theorem prop_4_4_value_holds : prop_4_4_value.
Proof.
  intros n t Hn Ht x l. destruct (value_moment n t Hn Ht) as (c & d & Hc & Hd & E & ->).
  destruct (parameters n t Hn Ht) as (N & Ha & _). apply expected_bound; [nra|]. intros y.
  rewrite (family_pattern n t) in E at 3. rewrite pattern_product in E. unfold f, Rdiv.
  rewrite mean_scale_r, <- form_moment, (pattern_form E), (pattern_form (family_pattern n t)).
  pose proof (square_of_sum n y). assert (0 <= d * (1 + Formula.alpha n t)) by nra. nra.
Qed.

(** If HAH = I, then AH is a right inverse of H and HA a left inverse, so they are equal. *)
Lemma inverse_root_commutes n A H :
  equal n (mul n H (mul n A H)) Id -> equal n (mul n A H) (mul n H A).
Proof.
  intros E. transitivity (mul n (mul n H A) (mul n H (mul n A H))).
  - now rewrite <- (mul_associative n (mul n H A)), (mul_associative n H A H), E, Id_mul.
  - now rewrite E, mul_Id.
Qed.

(** The root has the eigenvalue v = μ^(-1/2) on the ones, and u = (1 + α)^(-1/2) elsewhere. *)
Lemma inverse_root_exists n t : (2 <= n)%nat -> 0 < t < 1 ->
  exists H, is_inverse_root n (family n t) H.
Proof.
  intros Hn Ht. destruct (parameters n t Hn Ht) as (N & Ha & Hmu & Emu).
  assert (Root : forall z, 0 < z -> exists u, 0 < u /\ u * u * z = 1).
  { intros z Hz. pose proof (Rinv_0_lt_compat z Hz). exists (sqrt (/ z)).
    split; [now apply sqrt_lt_R0|]. rewrite sqrt_sqrt by lra. field. lra. }
  destruct (Root (1 + Formula.alpha n t)) as (u & Hu & U); [lra|].
  destruct (Root (Formula.mu n t)) as (v & Hv & V); [lra|].
  assert (u <= v) by (apply Rsqr_incr_0_var; unfold Rsqr; nra).
  set (d := (v - u) / INR n). assert (D : v = u + INR n * d) by (unfold d; field; lra).
  exists (pattern u d). repeat split.
  - intros i j _ _. unfold transpose, pattern. now rewrite Id_sym.
  - intros x Hx. rewrite (pattern_form (reflexivity _)).
    assert (0 <= d) by nra. pose proof (pow2_ge_0 (sum n x)). nra.
  - rewrite (family_pattern n t), !pattern_product. intros i j _ _. rewrite D, Emu in V.
    unfold pattern. replace (u * (_ * u)) with 1 by lra. apply (Rmult_eq_reg_l (INR n)); lra.
Qed.

Theorem norm_g_holds : norm_g.
Proof.
  intros n t Hn Ht. split; [now apply inverse_root_exists|]. intros H [_ Root].
  destruct (value_moment n t Hn Ht) as (c & d & Hc & Hd & E & ->).
  apply pattern_norm; [|lia|easy..].
  assert (Commute : equal n (mul n (pattern c d) H) (mul n H (pattern c d))).
  { apply inverse_root_commutes in Root. rewrite (family_pattern n t) in Root.
    revert Root. apply pattern_commutes. destruct (parameters n t Hn Ht) as (_ & Ha & _). lra. }
  rewrite E, mul_associative, Commute, <- (mul_associative n _ H), <- mul_associative.
  now rewrite Root, Id_mul.
Qed.
