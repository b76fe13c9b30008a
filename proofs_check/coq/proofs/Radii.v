(** The spectral radii of B_RPCD and B_RCD on the paper's family. Both matrices are nonnegative
    with constant row sums, and those sums are the radii. Bounds on h then place the first radius
    between t/(2 - t) and t. *)
From RPCD Require Export Family Perron.

Lemma power_sum_bounds m a : (2 <= m)%nat -> 0 < a ->
  let h := sum m (fun k => (1 + a) ^ (k - 1)) in
  INR m < h /\ h * (2 - a * (INR m - 1)) < 2 * INR m.
Proof.
  intros Hm Ha. induction Hm as [|m _ IH]; [simpl; nra|]. cbv zeta in *.
  set (h := sum m _) in IH. replace (sum (S m) _) with (1 + (1 + a) * h).
  - rewrite S_INR. pose proof (pos_INR m). assert (0 < a * h) by nra.
    assert (h * (1 - a * INR m) < INR m) by nra. split; nra.
  - unfold h. rewrite !geometric by lra. simpl. field. lra.
Qed.

Section Radii.
  Variables (n : nat) (t : R).
  Hypotheses (Hn : (2 <= n)%nat) (Ht : 0 < t < 1).
  Notation A := (family n t).
  Notation alpha := (Formula.alpha n t).
  Notation mu := (Formula.mu n t).

  Lemma rho_rpcd_bounds : t / (2 - t) < Formula.rho_rpcd n t < t.
  Proof.
    destruct (parameters n t Hn Ht) as (N & Ha & _ & E).
    pose proof (power_sum_bounds n alpha Hn Ha) as H. cbv zeta in H.
    rewrite sum_of_powers in H by easy. unfold Formula.rho_rpcd, Formula.mu in *.
    replace (alpha * (INR n - 1)) with t in H by lra. set (q := Formula.h n t / INR n).
    replace (Formula.h n t) with (q * INR n) in * by (unfold q; field; lra).
    replace (_ / INR n) with ((1 - t) * q) by (field; lra).
    assert (1 < q /\ q * (2 - t) < 2) by (split; nra).
    split; [apply Rcomplements.Rlt_div_l|]; nra.
  Qed.

  Lemma rho_rpcd_range : 0 < Formula.rho_rpcd n t < t.
  Proof.
    pose proof rho_rpcd_bounds. assert (0 < t / (2 - t)) by (apply Rdiv_lt_0_compat; lra). lra.
  Qed.

  Lemma rpcd_radius : is_radius n (B_rpcd n A) (Formula.rho_rpcd n t).
  Proof.
    apply (perron n _ ones); [lia| |intros; apply Rlt_0_1|].
    - intros i j Hi _. apply mean_nonneg. intros p Hp. apply T_nonneg; try easy.
      intros k. now apply order_index.
    - intros i Hi. rewrite rpcd_row_sum by easy. unfold ones. ring.
  Qed.

  Lemma rcd_row_sum i : index n i -> apply n (B_rcd n A) ones i = 1 - mu / INR n.
  Proof.
    intros Hi. destruct (parameters n t Hn Ht) as (N & _ & _ & ->). unfold apply, dot, B_rcd.
    erewrite sum_ext by (intros; symmetry; apply mean_scale_r).
    rewrite <- mean_sum, mean_coordinates.
    rewrite (sum_ext n _ (fun k => 1 - Id i k * (1 - alpha * (INR n - 1)))).
    - rewrite sum_sub, sum_const, sum_Id by easy. field. lra.
    - intros k Hk. transitivity (epoch n A [k] ones i).
      + symmetry. apply epoch_matrix; [now intros ? [<-|[]]|easy].
      + cbn. rewrite update_family by easy. unfold ones, Id. rewrite sum_const.
        destruct (i =? k); ring.
  Qed.

  Lemma rcd_radius : is_radius n (B_rcd n A) (1 - mu / INR n).
  Proof.
    apply (perron n _ ones); [lia| |intros; apply Rlt_0_1|].
    - intros i j Hi _. apply mean_nonneg. intros p (k & Hk & ->)%in_coordinates.
      apply T_nonneg; try easy. now intros ? [<-|[]].
    - intros i Hi. rewrite rcd_row_sum by easy. unfold ones. ring.
  Qed.

  Lemma rcd_radius_range : 0 < 1 - mu / INR n < 1.
  Proof.
    destruct (parameters n t Hn Ht) as (N & _ & Hmu & _).
    assert (0 < / INR n <= / 2) by (split; [apply Rinv_0_lt_compat|apply Rinv_le_contravar]; lra).
    nra.
  Qed.
End Radii.

Theorem rho_rpcd_holds : rho_rpcd.
Proof. exact rpcd_radius. Qed.

Theorem rho_rcd_holds : rho_rcd.
Proof. intros n t Hn Ht. eexists. split; [now apply rcd_radius|reflexivity]. Qed.

Theorem speed_up_holds : speed_up.
Proof.
  intros n t Hn Ht. exists (Formula.rho_rpcd n t), (1 - Formula.mu n t / INR n).
  split; [now apply rpcd_radius|]. split; [now apply rcd_radius|].
  split; [now apply rho_rpcd_range|]. pose proof (rcd_radius_range n t Hn Ht). now rewrite ln_pow.
Qed.

Lemma speed_up_unique s n t : is_speed_up s -> (2 <= n)%nat -> 0 < t < 1 -> s n t = Formula.s n t.
Proof.
  intros H Hn Ht. destruct (H n t Hn Ht) as (b & c & Hb & Hc & _ & _ & ->).
  destruct (speed_up_holds n t Hn Ht) as (b' & c' & Hb' & Hc' & _ & _ & ->).
  now rewrite (radius_unique _ _ _ _ Hb Hb'), (radius_unique _ _ _ _ Hc Hc').
Qed.

(** The vector of ones has the eigenvalue μ, and e_1 - e_2 has the eigenvalue 1 + α. *)
Theorem hypotheses_holds : hypotheses.
Proof.
  intros n t Hn Ht mu L. pose proof (family_bounds n t Hn Ht) as Bounds.
  split; [|split; [|split; [easy|split]]].
  - split; [apply family_symmetric|]. intros x Hx.
    destruct Bounds as [Hmu H]. specialize (H x). nra.
  - intros i _. unfold family. now rewrite Nat.eqb_refl.
  - apply (eigenvalue_of_vector n _ _ ones 1); [indices|apply R1_neq_R0|]. intros i Hi.
    rewrite apply_family by easy. unfold ones, mu. rewrite sum_const.
    destruct (parameters n t Hn Ht) as (_ & _ & _ & ->). ring.
  - apply (eigenvalue_of_vector n _ _ (fun i => Id 1%nat i * 1 - Id 2%nat i * 1) 1);
      [indices|cbn; lra|].
    intros i Hi. rewrite apply_family, sum_sub, !sum_Id by indices. unfold L. ring.
Qed.
