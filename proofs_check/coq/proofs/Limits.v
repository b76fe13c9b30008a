(** The limits of the closed forms h and s at the two ends of 0 < t < 1. Those of h, and that of s
    at t = 1, come from quotients of two functions that vanish at the same point. *)
From Coquelicot Require Import Coquelicot.
From RPCD Require Export Sums.

Lemma slope_limit (u : R -> R) a p : is_derive u a p -> is_lim (fun x => (u x - u a) / (x - a)) a p.
Proof.
  intros D. apply is_derive_Reals in D. apply is_lim_spec. intros eps.
  destruct (D eps (cond_pos eps)) as [delta H]. exists delta. intros x Hx Hne.
  rewrite <- (Rplus_minus a x) at 1. apply H; [lra|exact Hx].
Qed.

Lemma quotient_limit (u v : R -> R) a p q : is_derive u a p -> is_derive v a q ->
  u a = 0 -> v a = 0 -> q <> 0 -> is_lim (fun x => u x / v x) a (p / q).
Proof.
  intros Du Dv Hu Hv Hq. apply slope_limit in Du, Dv. rewrite Hu in Du. rewrite Hv in Dv.
  eapply is_lim_ext_loc; [|apply (is_lim_div _ _ _ _ _ Du Dv); [congruence|easy]].
  exists (mkposreal 1 Rlt_0_1). intros x _ Hx. unfold Rdiv.
  rewrite !Rminus_0_r, Rinv_mult, Rinv_inv. generalize (/ v x). intros. field. lra.
Qed.

Lemma one_sided_limits (u : R -> R) (a l : R) : is_lim u a l ->
  filterlim u (at_left a) (locally l) /\ filterlim u (at_right a) (locally l).
Proof.
  intros H. split; intros Q HQ; destruct (H Q HQ) as [delta K]; exists delta; intros x Hx Hne;
    (apply K; [exact Hx|lra]).
Qed.

Lemma just_above_0 c : 0 < c -> at_right 0 (fun t => 0 < t < c).
Proof. intros Hc. now apply (locally_interval _ 0 m_infty c). Qed.

Lemma just_below_1 : at_left 1 (fun t => 0 < t < 1).
Proof. now apply (locally_interval _ 1 0 p_infty Rlt_0_1). Qed.

Section Ends.
  Variable n : nat.
  Hypothesis Hn : (2 <= n)%nat.
  Let HN : 2 <= INR n := le_INR 2 n Hn.

  Lemma h_limit_at_0 : is_lim (Formula.h n) 0 (INR n).
  Proof.
    replace (INR n) with (INR n / (INR n - 1) / / (INR n - 1)) by (field; lra).
    apply quotient_limit; unfold Formula.alpha, Rdiv; try (auto_derive; [easy|]);
      rewrite ?Rmult_0_l, ?Rplus_0_r, ?pow1; try ring.
    apply Rinv_neq_0_compat. lra.
  Qed.

  Lemma h_derivable t : t <> 0 -> ex_derive (Formula.h n) t.
  Proof.
    intros Ht. unfold Formula.h, Formula.alpha. auto_derive.
    apply Rmult_integral_contrapositive_currified, Rinv_neq_0_compat; lra.
  Qed.

  Lemma h_limit_at_1 : is_lim (Formula.h n) 1 (Formula.h n 1).
  Proof.
    apply is_lim_continuity, derivable_continuous_pt, ex_derive_Reals_0, h_derivable. lra.
  Qed.

  Lemma g_from_h : Formula.g n = Formula.h n 1 / INR n.
  Proof.
    unfold Formula.g, Formula.h, Formula.alpha.
    replace (_ ^ n) with ((1 + 1 / (INR n - 1)) ^ S (n - 1)) by (f_equal; lia).
    cbn [pow]. field. lra.
  Qed.

  (** At t = 1 the numerator of s has slope h/n, and the denominator has slope 1. *)
  Lemma s_limit_at_1 : is_lim (Formula.s n) 1 (Formula.g n).
  Proof.
    replace (Formula.g n) with (Formula.h n 1 / INR n / 1) by (rewrite g_from_h; lra).
    apply quotient_limit; unfold Formula.rho_rpcd, Formula.mu.
    - auto_derive; [split; [apply h_derivable; lra|split; [lra|easy]]|]. field. lra.
    - auto_derive; [lra|]. field. lra.
    - rewrite <- ln_1. f_equal. lra.
    - replace (1 - _) with 1 by lra. rewrite ln_1. ring.
    - lra.
  Qed.

  (** The denominator of s is bounded, and the numerator is below log t. *)
  Lemma s_limit_at_0 : (forall t, 0 < t < 1 -> 0 < Formula.rho_rpcd n t < t) ->
    filterlim (Formula.s n) (at_right 0) (Rbar_locally p_infty).
  Proof.
    intros Hrho Q [M HQ]. unfold filtermap. set (c := exp (Rabs M * (INR n * ln (1 / 2)))).
    generalize (filter_and _ _ (just_above_0 1 Rlt_0_1) (just_above_0 c (exp_pos _))).
    apply filter_imp. intros t [Ht Hc]. apply HQ, (Rle_lt_trans _ _ _ (Rle_abs M)).
    unfold Formula.s, Formula.mu. specialize (Hrho t Ht).
    assert (Hx : 0 < (1 - t) / INR n < 1 / 2) by (split; [apply Rlt_div_r|apply Rlt_div_l]; lra).
    assert (Hln : ln (1 / 2) < ln (1 - (1 - t) / INR n) < ln 1)
      by (split; apply ln_increasing; lra).
    assert (Htop : ln (Formula.rho_rpcd n t) < ln c) by (apply ln_increasing; lra).
    unfold c in Htop. rewrite ln_exp in Htop. rewrite ln_1 in Hln.
    set (d := INR n * ln (1 - _)). assert (Hd : INR n * ln (1 / 2) < d < 0) by (unfold d; nra).
    apply (Rmult_lt_reg_r (- d)); [lra|].
    replace (_ / d * - d) with (- ln (Formula.rho_rpcd n t)) by (field; lra).
    pose proof (Rabs_pos M). nra.
  Qed.
End Ends.
