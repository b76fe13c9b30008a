(** Proposition 4.2. If r^n = α(r + ... + r^(n-1)), a cyclic epoch multiplies the vector
    (r, ..., r^n) by r^n, which is therefore ρ(B_CCD). The three radii are separated thus:
    r^n <= t/(2 - t) < ρ(B_RPCD) < t <= ρ(B_RCD)^n. *)
From RPCD Require Export Radii.

Lemma bernoulli m c : 0 <= c -> 1 + INR m * (c - 1) <= c ^ m.
Proof.
  intros Hc. induction m as [|m IH]; [simpl; lra|]. rewrite S_INR. simpl.
  pose proof (Rmult_le_pos _ _ (pos_INR m) (pow2_ge_0 (c - 1))). nra.
Qed.

(** By convexity, the mean of r, ..., r^m is at most that of 1 and r^(m+1). *)
Lemma inner_powers m r : 0 < r -> 2 * sum m (pow r) <= INR m * (1 + r ^ S m).
Proof.
  intros Hr. induction m as [|m IH]; [simpl; lra|].
  assert (K : forall k, r ^ k * (1 + INR k * (1 - r)) <= 1).
  { induction k as [|k IHk]; [simpl; lra|]. pose proof (pow_lt r k Hr).
    pose proof (Rmult_le_pos _ _ (pos_INR (S k)) (pow2_ge_0 (1 - r))).
    rewrite S_INR in *. simpl. nra. }
  specialize (K (S m)). rewrite S_INR in *. simpl in *. lra.
Qed.

Lemma sum_of_powers_shift m r : sum (S m) (pow r) = r * (1 + sum m (pow r)).
Proof. induction m as [|m IH]; simpl in *; lra. Qed.

(** Divided by r, the equation changes sign between 0 and 1. *)
Lemma cyclic_root m a : (1 <= m)%nat -> 0 < a -> a * INR m < 1 ->
  exists r, 0 < r /\ r ^ S m = a * sum m (pow r).
Proof.
  intros Hm Ha Small. destruct m as [|m]; [lia|].
  set (F r := r ^ S m - a * (1 + sum m (pow r))).
  assert (Continuous : continuity (fun r => sum m (pow r))).
  { clear. induction m as [|m IH]; cbn [sum]; [now apply continuity_const|].
    apply (continuity_plus _ _ IH), derivable_continuous, derivable_pow. }
  assert (F0 : F 0 = - a).
  { unfold F. rewrite (sum_ext m _ (fun _ => 0)), sum_const; [simpl; ring|].
    intros. apply pow_i. indices. }
  destruct (IVT F 0 1) as (r & [Hr _] & E); [|lra..| |].
  - apply continuity_minus; [apply derivable_continuous, derivable_pow|].
    apply continuity_scal, continuity_plus; [now apply continuity_const|easy].
  - unfold F. rewrite pow1, (sum_ext m _ (fun _ => 1)), sum_const by (intros; apply pow1).
    rewrite S_INR in Small. lra.
  - exists r. split; [destruct Hr as [| <-]; lra|].
    rewrite sum_of_powers_shift. unfold F in E. simpl in *. nra.
Qed.

Section Cyclic.
  Variables (m : nat) (t r : R).
  Notation n := (S m).
  Notation A := (family n t).
  Notation alpha := (Formula.alpha n t).
  Hypothesis Root : r ^ n = alpha * sum m (pow r).

  (** After k updates the coordinates are r^(k+1), ..., r^(k+n), in a rotated order. *)
  Lemma cyclic_updates k : (k <= n)%nat -> let x := epoch n A (in_turn k) (pow r) in
    sum n x = r ^ k * sum n (pow r) /\ forall i, index k i -> x i = r ^ n * r ^ i.
  Proof.
    induction k as [|k IH]; intros Hk; [split; [cbn; ring|indices]|].
    destruct IH as [Total Done]; [lia|]. unfold in_turn. rewrite seq_S, epoch_app.
    fold (in_turn k). set (x := epoch n A (in_turn k) (pow r)) in *. cbn [epoch fold_left plus].
    assert (Others : sum n x - x (S k) = r ^ S k * sum m (pow r)).
    { rewrite Total, sum_of_powers_shift. unfold x.
      rewrite epoch_outside by (rewrite in_turn_index; indices). simpl. ring. }
    split.
    - rewrite sum_update_family, Others by indices. cbn [sum]. rewrite Root. ring.
    - intros i Hi. rewrite update_family, Others by indices.
      destruct (Nat.eqb_spec i (S k)) as [->|]; [rewrite Root; ring|apply Done; indices].
  Qed.

  Lemma ccd_radius : (2 <= n)%nat -> 0 < t < 1 -> 0 < r -> is_radius n (B_ccd n A) (r ^ n).
  Proof.
    intros Hn Ht Hr. pose proof (fun k => proj1 (in_turn_index n k)).
    apply (perron n _ (pow r)); [lia|intros; now apply T_nonneg|intros; now apply pow_lt|].
    intros i Hi. unfold B_ccd. rewrite <- epoch_matrix by easy. now apply cyclic_updates.
  Qed.
End Cyclic.

Theorem prop_4_2_holds : prop_4_2.
Proof.
  intros n t Hn Ht. destruct (parameters n t Hn Ht) as (N & Ha & _ & E).
  pose proof (rho_rpcd_bounds n t Hn Ht) as [Lower Upper].
  pose proof (rcd_radius_range n t Hn Ht) as [Hc _].
  destruct n as [|m]; [lia|]. rewrite S_INR in E. unfold Formula.mu in E.
  destruct (cyclic_root m (Formula.alpha (S m) t)) as (r & Hr & Root); [lia|lra..|].
  eexists _, _, _. split; [now apply (ccd_radius m t r)|].
  split; [now apply rpcd_radius|]. split; [now apply rcd_radius|]. split.
  - apply Rle_lt_trans with (2 := Lower). apply -> Rcomplements.Rle_div_r; [|lra].
    pose proof (inner_powers m r Hr). replace t with (Formula.alpha (S m) t * INR m) by lra. nra.
  - apply (Rlt_le_trans _ _ _ Upper). eapply Rle_trans; [|now apply bernoulli, Rlt_le].
    apply Req_le. unfold Formula.mu. field. lra.
Qed.
