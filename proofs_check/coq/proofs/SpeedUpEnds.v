(** Proposition 4.1 (ii) and (iii). A speed-up equals the closed form s on 0 < t < 1, so the two
    have the same limits at the ends of that interval. *)
From Coquelicot Require Import Coquelicot.
From RPCD Require Import Limits LimitSpeedUp Radii.

Theorem prop_4_1_ii_holds : prop_4_1_ii.
Proof.
  intros s Hs n Hn. apply (filterlim_ext_loc (Formula.s n)).
  - generalize (just_above_0 1 Rlt_0_1). apply filter_imp. intros. symmetry.
    now apply speed_up_unique.
  - apply s_limit_at_0; [easy|]. intros. now apply rho_rpcd_range.
Qed.

Theorem prop_4_1_iii_holds : prop_4_1_iii.
Proof.
  intros s Hs. split; [|exact (conj g_at_2 g_limit)].
  intros n Hn. split; [|split; [now apply g_range|apply g_increasing; lia]].
  apply (filterlim_ext_loc (Formula.s n)).
  - generalize just_below_1. apply filter_imp. intros. symmetry. now apply speed_up_unique.
  - now apply one_sided_limits, s_limit_at_1.
Qed.
