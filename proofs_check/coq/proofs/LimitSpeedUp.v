(** The sequence g rises from 3/2 to e - 1. It is G(n - 1), for G(z) = (1 + 1/z)^z + 1/(z + 1) - 1,
    and G' > 0 follows from log(1 + 1/z) > 2/(2z + 1) and exp x >= 1 + x. *)
From Coquelicot Require Import Coquelicot.
From RPCD Require Export Sums.

Lemma ln_lower_bound x : 0 < x -> 2 * x / (2 + x) < ln (1 + x).
Proof.
  intros Hx.
  destruct (MVT_cor2 (fun y => ln (1 + y) - 2 * y / (2 + y))
                     (fun y => y ^ 2 / ((1 + y) * (2 + y) ^ 2)) 0 x Hx) as [c [E Hc]].
  - intros c Hc. apply is_derive_Reals. auto_derive; [|field]; repeat split; lra.
  - assert (0 < c ^ 2 / ((1 + c) * (2 + c) ^ 2)).
    { apply Rdiv_lt_0_compat, Rmult_lt_0_compat; try apply pow_lt; lra. }
    rewrite !Rplus_0_r, ln_1 in E. nra.
Qed.

Definition g_real z := exp (z * ln (1 + / z)) + / (z + 1) - 1.
Definition g_slope z := exp (z * ln (1 + / z)) * (ln (1 + / z) - / (z + 1)) - / (z + 1) ^ 2.

Lemma g_real_derivative z : 0 < z -> is_derive g_real z (g_slope z).
Proof.
  intros Hz. pose proof (Rinv_0_lt_compat z Hz). unfold g_real, g_slope.
  auto_derive; [|field]; repeat split; lra.
Qed.

Lemma g_slope_positive z : 0 < z -> 0 < g_slope z.
Proof.
  intros Hz. pose proof (ln_lower_bound _ (Rinv_0_lt_compat z Hz)) as HL.
  replace (2 * / z / _) with (2 / (2 * z + 1)) in HL by (field; lra).
  apply Rlt_div_l in HL; [|lra]. unfold g_slope. set (L := ln _) in *.
  assert (HE : (2 * z + 1) / (z + 1) < exp (z * L)).
  { eapply Rlt_le_trans, exp_ineq1_le. apply Rlt_div_l; [lra|].
    assert (0 < L) by nra. assert (1 < L * (z + 1)) by lra. nra. }
  assert (HD : 1 / ((2 * z + 1) * (z + 1)) < L - / (z + 1)).
  { apply Rlt_div_l; [nra|].
    replace (_ * _) with ((L * (z + 1) - 1) * (2 * z + 1)) by (field; lra). nra. }
  replace (/ (z + 1) ^ 2) with ((2 * z + 1) / (z + 1) * (1 / ((2 * z + 1) * (z + 1))))
    by (field; lra).
  apply Rlt_Rminus, Rmult_le_0_lt_compat; try easy; apply Rlt_le, Rdiv_lt_0_compat; nra.
Qed.

Lemma g_from_g_real m : (1 <= m)%nat -> Formula.g (S m) = g_real (INR m).
Proof.
  intros Hm. apply lt_0_INR, Rinv_0_lt_compat in Hm. unfold Formula.g, g_real, Rdiv.
  replace (INR (S m) - 1) with (INR m) by (rewrite S_INR; ring).
  now rewrite S_INR, Nat.sub_1_r, !Rmult_1_l, <- Rpower_pow by lra.
Qed.

Lemma g_increasing n m : (2 <= n < m)%nat -> Formula.g n < Formula.g m.
Proof.
  intros H. destruct n, m; try lia. rewrite !g_from_g_real by lia.
  apply (incr_function g_real 0 p_infty g_slope); try easy.
  - intros z Hz _. now apply g_real_derivative.
  - intros z Hz _. now apply g_slope_positive.
  - apply lt_0_INR. lia.
  - apply lt_INR. lia.
Qed.

Lemma g_at_2 : Formula.g 2 = 3 / 2.
Proof. unfold Formula.g. simpl. field. Qed.

Lemma g_limit : is_lim_seq Formula.g (exp 1 - 1).
Proof.
  assert (Hinv : is_lim_seq (fun m => / INR m) 0) by now apply (is_lim_seq_inv _ _ is_lim_seq_INR).
  apply is_lim_seq_incr_1.
  apply (is_lim_seq_ext_loc (fun m => exp (ln (1 + / INR m) / / INR m) + / INR (S m) - 1)).
  { exists 1%nat. intros m Hm. rewrite g_from_g_real, S_INR by easy. unfold Rdiv.
    now rewrite Rinv_inv, Rmult_comm. }
  apply is_lim_seq_minus', is_lim_seq_const. rewrite <- (Rplus_0_r (exp 1)).
  apply is_lim_seq_plus'; [|now apply is_lim_seq_incr_1 in Hinv].
  apply is_lim_seq_continuous; [apply derivable_continuous, derivable_exp|].
  apply (is_lim_comp_seq _ _ _ _ is_lim_div_ln1p_0); [|exact Hinv].
  exists 1%nat. intros m Hm [= E]. apply lt_0_INR, Rinv_0_lt_compat in Hm. lra.
Qed.

Lemma g_range n : (2 <= n)%nat -> 3 / 2 <= Formula.g n < exp 1 - 1.
Proof.
  intros Hn. split.
  - rewrite <- g_at_2. destruct Hn; [lra|]. apply Rlt_le, g_increasing. lia.
  - apply (Rlt_le_trans _ (Formula.g (S n))); [apply g_increasing; lia|].
    apply (is_lim_seq_incr_compare (fun m => Formula.g (m + S n))) with (n := O).
    + apply is_lim_seq_incr_n, g_limit.
    + intros m. apply Rlt_le, g_increasing. lia.
Qed.
