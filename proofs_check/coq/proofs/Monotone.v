(** Proposition 4.1 (i). The speed-up is F/G, with F = ln ρ(B_RPCD) and G = n ln(1 - (1-t)/n).
    Both vanish at t = 1 and F'/G' falls, so F/G falls: this is the monotone rule of l'Hôpital. *)
From Coquelicot Require Import Coquelicot.
From RPCD Require Import Sums Curvature Radii.

Lemma falls (u : R -> R) a b : a < b ->
  (forall t, a <= t <= b -> exists slope, is_derive u t slope /\ (a < t < b -> slope < 0)) ->
  u b < u a.
Proof.
  intros Hab H. destruct (MVT_cor2 u (Derive u) a b Hab) as (c & E & Hc).
  - intros t (slope & D & _)%H. apply is_derive_Reals, Derive_correct. now exists slope.
  - destruct (H c) as (slope & D%is_derive_unique & K); [lra|]. specialize (K Hc). nra.
Qed.

Definition negative_slope (u : R -> R) t := exists slope, is_derive u t slope /\ slope < 0.

Lemma negative_slope_falls u a b :
  a < b -> (forall t, a <= t <= b -> negative_slope u t) -> u b < u a.
Proof. intros Hab H. apply falls; [easy|]. intros t (slope & D & K)%H. now exists slope. Qed.

(** Here r = F'/G'. The function F - r(a)G falls to 0 at b, so it is positive at a. *)
Lemma monotone_l_hopital (F G G' r : R -> R) a b : a < b -> F b = 0 -> G b = 0 -> G a <> 0 ->
  (forall t, a <= t <= b ->
    is_derive F t (r t * G' t) /\ is_derive G t (G' t) /\ 0 < G' t /\ negative_slope r t) ->
  negative_slope (fun t => F t / G t) a.
Proof.
  intros Hab Fb Gb Ga H. assert (K : F b - r a * G b < F a - r a * G a).
  { apply (falls (fun t => F t - r a * G t)); [easy|]. intros t (DF & DG & Pos & _)%H.
    exists (r t * G' t - r a * G' t). split.
    - exact (is_derive_minus _ _ _ _ _ DF (is_derive_scal _ _ (r a) _ DG)).
    - intros Ht. enough (r t < r a) by nra. apply negative_slope_falls; [easy|].
      intros. apply H. lra. }
  destruct (H a) as (DF & DG & Pos & _); [lra|]. eexists. split; [apply is_derive_div; eauto|].
  rewrite Fb, Gb in K. apply Rlt_div_l; nra.
Qed.

Section SpeedUp.
  Variable n : nat.
  Hypothesis Hn : (2 <= n)%nat.
  Notation y := (average n term).
  Notation y' := (average n term').

  Lemma average_positive t : 0 < t <= 1 -> 0 < y t.
  Proof.
    intros [Ht [?| ->]]; [|rewrite average_at_1 by easy; lra].
    rewrite <- radius_as_average by easy. now apply rho_rpcd_range.
  Qed.

  Lemma quotient_slope a : 0 < a < 1 ->
    negative_slope (fun t => ln (y t) / (INR n * ln (1 - (1 - t) / INR n))) a.
  Proof.
    intros Ha. pose proof (le_INR _ _ Hn : 1 + 1 <= INR n). assert (0 < / INR n <= / 2).
    { split; [apply Rinv_0_lt_compat|apply Rinv_le_contravar]; lra. }
    apply monotone_l_hopital with (b := 1) (G' := fun t => INR n / (INR n - 1 + t))
      (r := fun t => (INR n - 1 + t) * y' t / y t / INR n); [easy|..].
    - rewrite average_at_1 by easy. apply ln_1.
    - replace (1 - _) with 1 by lra. rewrite ln_1. ring.
    - enough (K : ln (1 - (1 - a) / INR n) < ln 1) by (rewrite ln_1 in K; nra).
      apply ln_increasing; nra.
    - intros t Ht. assert (Hy : 0 < y t) by (apply average_positive; lra).
      destruct (average_derivatives n Hn t) as [D D']; [lra|].
      assert (ex_derive y t /\ ex_derive y' t) as [] by (split; eexists; eassumption).
      split; [|split; [|split]].
      + auto_derive; [easy|]. erewrite is_derive_unique by exact D. field. lra.
      + auto_derive; [nra|field; lra].
      + apply Rdiv_lt_0_compat; lra.
      + eexists. split; [auto_derive; [repeat split; auto; lra|easy]|].
        erewrite !is_derive_unique by eassumption.
        pose proof (curvature_positive n Hn t ltac:(lra) Hy).
        apply (Rmult_lt_reg_r (INR n * y t ^ 2)); [apply Rmult_lt_0_compat; nra|].
        field_simplify; lra.
  Qed.

  Lemma speed_up_slope s t : is_speed_up s -> 0 < t < 1 -> negative_slope (s n) t.
  Proof.
    intros Hs Ht. destruct (quotient_slope t Ht) as (slope & D & K). exists slope. split; [|easy].
    revert D. apply is_derive_ext_loc, (locally_interval _ t 0 1); try easy. intros u H0 H1.
    rewrite speed_up_unique by easy. unfold Formula.s. now rewrite radius_as_average.
  Qed.
End SpeedUp.

Theorem prop_4_1_i_holds : prop_4_1_i.
Proof.
  intros s Hs n t Hn Ht. split; [now apply speed_up_slope|]. intros u Hu.
  apply negative_slope_falls; [easy|]. intros. apply speed_up_slope; auto. lra.
Qed.
