(** Proposition 4.3: coordinates drawn with replacement. With a unit diagonal, a step changes
    |x|^2 by (|x - Ax|^2 - |x|^2)/n in the mean, and x'Ax by -|Ax|^2/n. *)
From RPCD Require Import Patterns.

Section Step.
  Variables (n : nat) (A : mat).
  Hypotheses (Hn : (1 <= n)%nat) (Unit : unit_diagonal n A).

  Lemma rcd_distance_step x : mean (coordinates n) (fun p => norm2 n (epoch n A p x)) =
    norm2 n x + (norm2 n (fun i => x i - apply n A x i) - norm2 n x) / INR n.
  Proof.
    set (y := fun i => x i - apply n A x i).
    rewrite mean_coordinates, (sum_ext n _ (fun i => norm2 n x + (y i * y i - x i * x i))).
    - rewrite sum_add, sum_const, sum_sub. unfold norm2, dot. field. apply not_0_INR. lia.
    - intros i Hi. rewrite <- (sum_Id n i (fun k => y k * y k - x k * x k) Hi).
      unfold norm2, dot. rewrite <- sum_add. apply sum_ext. intros k _.
      cbn. unfold update, Id, y. rewrite Unit by easy. compare_indices; subst; field.
  Qed.

  Lemma rcd_value_step x : symmetric n A ->
    mean (coordinates n) (fun p => f n A (epoch n A p x)) =
    f n A x - norm2 n (apply n A x) / (2 * INR n).
  Proof.
    intros H. set (y := apply n A x).
    rewrite mean_coordinates, (sum_ext n _ (fun i => f n A x - / 2 * (y i * y i))).
    - rewrite sum_sub, sum_const, sum_scale. unfold norm2, dot. field. apply not_0_INR. lia.
    - intros i Hi. cbn. unfold f, y. rewrite form_update; rewrite ?Unit; auto with real. field.
  Qed.
End Step.

Section Family.
  Variables (n : nat) (t : R).
  Hypotheses (Hn : (2 <= n)%nat) (Ht : 0 < t < 1).
  Notation A := (family n t).
  Notation alpha := (Formula.alpha n t).
  Notation mu := (Formula.mu n t).

  Lemma family_diagonal : unit_diagonal n A.
  Proof. intros i _. unfold family. now rewrite Nat.eqb_refl. Qed.

  (** I - A = α(11' - I) has the eigenvalues 1 - μ and -α, and the first is the larger in size. *)
  Lemma residual_bound x : norm2 n (fun i => x i - apply n A x i) <= (1 - mu) ^ 2 * norm2 n x.
  Proof.
    destruct (parameters n t Hn Ht) as (N & _ & _ & ->). pose proof (square_of_sum n x).
    replace (norm2 n _) with (norm2 n (fun i => - alpha * x i + alpha * sum n x)).
    - rewrite norm2_affine. assert (0 <= alpha ^ 2 * (INR n - 2)) by nra. nra.
    - apply dot_ext; intros; rewrite apply_family by easy; ring.
  Qed.

  (** A^2 - μA = α(1 + α)(nI - 11'). *)
  Lemma gradient_bound x : mu * form n A x <= norm2 n (apply n A x).
  Proof.
    destruct (parameters n t Hn Ht) as (_ & Ha & _ & ->). pose proof (square_of_sum n x).
    rewrite (pattern_form (family_pattern n t)), (pattern_image (family_pattern n t)).
    assert (0 <= alpha * (1 + alpha)) by nra. nra.
  Qed.
End Family.

Theorem prop_4_3_distance_holds : prop_4_3_distance.
Proof.
  intros n t Hn Ht x k. destruct (parameters n t Hn Ht) as (N & _ & Hmu & _).
  assert (0 < / INR n <= / 2) by (split; [apply Rinv_0_lt_compat|apply Rinv_le_contravar]; lra).
  unfold Formula.norm_Q. apply expected_bound; [nra|]. intros y.
  rewrite rcd_distance_step by (lia || apply family_diagonal).
  pose proof (residual_bound n t Hn Ht y). nra.
Qed.

Theorem prop_4_3_value_holds : prop_4_3_value.
Proof.
  intros n t Hn Ht x k. destruct (parameters n t Hn Ht) as (N & _ & Hmu & _).
  assert (0 < / INR n <= / 2) by (split; [apply Rinv_0_lt_compat|apply Rinv_le_contravar]; lra).
  apply expected_bound; [nra|]. intros y.
  rewrite rcd_value_step by (lia || apply family_diagonal || apply family_symmetric).
  pose proof (gradient_bound n t Hn Ht y). unfold f, Rdiv. rewrite Rinv_mult. nra.
Qed.
