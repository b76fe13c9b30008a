(** The left side of the paper's inequality (41) is negative at n = 2 and t = 1/50.
    There h runs from 2 to 3, the two maxima are q = 13/25 and y = 1/e, and -y log y = 1/e. *)
From Coquelicot Require Import Coquelicot.
From Interval Require Import Tactic.
From RPCD Require Import Limits.

Lemma left_of_41_negative : left_of_41 2 (1 / 50) 2 3 < 0.
Proof.
  unfold left_of_41. rewrite !Rmax_right; [interval|apply Rminus_le; interval|lra].
Qed.

Theorem inequality_41_fails_holds : inequality_41_fails.
Proof.
  exists (1 / 50), 2, 3. split; [lra|]. repeat split.
  - now apply one_sided_limits, (h_limit_at_0 2).
  - replace 3 with (Formula.h 2 1) by (unfold Formula.h, Formula.alpha; simpl; field).
    now apply one_sided_limits, h_limit_at_1.
  - apply left_of_41_negative.
Qed.
