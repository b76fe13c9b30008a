(** The norm c of a symmetric M is its spectral radius, and the norm of M^k is c^k.
    A positive definite form is at least a multiple of |x|^2. As c is least, c^2 I - M^2 is
    therefore singular, and so c or -c is an eigenvalue of M. *)
From Coq Require Import Classical.
From Coquelicot Require Import Complex.
From RPCD Require Import General OperatorNorm.

(** The Schur complement of the last entry of a matrix of size n + 1. *)
Definition schur n (M : mat) : mat := fun i j => M i j - M (S n) i / M (S n) (S n) * M (S n) j.

Lemma complete_square n M x : symmetric (S n) M -> let d := M (S n) (S n) in d <> 0 ->
  form (S n) M x = form n (schur n M) x + d * (x (S n) + dot n (M (S n)) x / d) ^ 2.
Proof.
  intros H d Hd. set (s := dot n (M (S n)) x).
  change (form (S n) M x) with (sum n (fun i => x i * (apply n M x i + M i (S n) * x (S n))) +
                                x (S n) * (s + d * x (S n))).
  rewrite (sum_ext n _
    (fun i => x i * apply n (schur n M) x i + (x (S n) + s / d) * (M (S n) i * x i))).
  - rewrite sum_add, sum_scale. unfold form, s, dot. now field.
  - intros i Hi. rewrite (H i (S n)) by indices. unfold transpose, apply, dot, schur. fold d.
    rewrite (sum_ext n (fun j => (_ - _) * _)
      (fun j => M i j * x j - M (S n) i / d * (M (S n) j * x j))) by (intros; ring).
    rewrite sum_sub, sum_scale. unfold s, dot. now field.
Qed.

Lemma schur_positive n M : positive_definite (S n) M -> positive_definite n (schur n M).
Proof.
  intros HM. assert (Hd : 0 < M (S n) (S n)) by (apply (diagonal_positive (S n)); [easy|indices]).
  destruct HM as [Sym Positive]. split.
  - intros i j Hi Hj. unfold transpose, schur. rewrite (Sym i j) by indices. unfold transpose. lra.
  - intros x Hx. set (y i := if i =? S n then - (dot n (M (S n)) x / M (S n) (S n)) else x i).
    assert (E : forall i, index n i -> y i = x i).
    { intros i Hi. unfold y. destruct (Nat.eqb_spec i (S n)); [indices|easy]. }
    replace (form n (schur n M) x) with (form (S n) M y).
    + apply Positive. change (0 < dot n y y + y (S n) * y (S n)).
      rewrite (dot_ext n y y x x E E). fold (norm2 n x). nra.
    + rewrite complete_square, (dot_ext n _ y (M (S n)) x) by (easy || lra).
      unfold y at 2. rewrite Nat.eqb_refl, Rplus_opp_l. ring_simplify.
      apply dot_ext; [easy|]. intros. now apply dot_ext.
Qed.

Lemma coercive n M : positive_definite n M ->
  exists K, 0 < K /\ forall x, norm2 n x <= K * form n M x.
Proof.
  revert M. induction n as [|n IH]; intros M HM; [exists 1; split; intros; cbn; lra|].
  pose proof (schur_positive n M HM) as HS. destruct (IH _ HS) as (K & HK & Bound).
  set (d := M (S n) (S n)).
  assert (Hd : 0 < d) by (apply (diagonal_positive (S n)); [easy|indices]).
  set (b := / d ^ 2 * norm2 n (M (S n))).
  assert (Hi : 0 < / d ^ 2) by (apply Rinv_0_lt_compat; nra).
  assert (Hb : 0 <= b) by (apply Rmult_le_pos; [lra|apply norm2_nonneg]).
  assert (0 < / d) by now apply Rinv_0_lt_compat.
  exists ((1 + 2 * b) * K + 2 * / d). split; [nra|]. intros x.
  rewrite complete_square by (apply HM || now apply Rgt_not_eq). fold d.
  change (norm2 (S n) x) with (norm2 n x + x (S n) * x (S n)). set (s := dot n (M (S n)) x / d).
  assert (Hs : s ^ 2 <= b * norm2 n x).
  { replace (s ^ 2) with (/ d ^ 2 * dot n (M (S n)) x ^ 2) by (unfold s; field; lra).
    unfold b. rewrite Rmult_assoc. apply Rmult_le_compat_l; [lra|apply cauchy_schwarz]. }
  set (q := form n (schur n M) x). set (w := d * (x (S n) + s) ^ 2).
  assert (0 <= q) by now apply form_nonneg.
  assert (0 <= w) by (apply Rmult_le_pos; [lra|apply pow2_ge_0]).
  apply Rle_trans with ((1 + 2 * b) * (K * q) + 2 * (/ d * w)).
  - replace (/ d * w) with ((x (S n) + s) ^ 2) by (unfold w; field; lra).
    assert ((1 + 2 * b) * norm2 n x <= (1 + 2 * b) * (K * q))
      by (apply Rmult_le_compat_l; [lra|apply Bound]).
    pose proof (pow2_ge_0 (x (S n) + 2 * s)). lra.
  - assert (0 <= (1 + 2 * b) * K) by nra.
    assert (0 <= (1 + 2 * b) * K * w /\ 0 <= / d * q) by (split; apply Rmult_le_pos; lra). lra.
Qed.

(** Where a form that is never negative vanishes, so does its gradient. *)
Lemma null_vector n M x i : symmetric n M -> (forall y, 0 <= form n M y) ->
  form n M x = 0 -> index n i -> apply n M x i = 0.
Proof.
  intros Sym H E Hi. pose proof (H (Id i)) as Hq. set (q := form n M (Id i)) in Hq.
  set (c := - apply n M x i / (q + 1)). specialize (H (fun k => x k + c * Id i k)).
  rewrite form_line, E, dot_Id in H by easy. fold q in H.
  replace (apply n M x i) with (- c * (q + 1)) in H |- * by (unfold c; field; lra).
  assert (c * c <= 0) by nra. replace c with 0 by nra. ring.
Qed.

Section Symmetric.
  Variables (n : nat) (M : mat) (c : R).
  Hypotheses (Hn : (1 <= n)%nat) (Sym : symmetric n M) (Norm : is_norm n M c).

  Let gap : mat := fun i j => c ^ 2 * Id i j + -1 * mul n M M i j.

  Lemma gap_symmetric : symmetric n gap.
  Proof.
    intros i j Hi Hj. unfold transpose, gap. rewrite Id_sym. do 2 f_equal. apply sum_ext.
    intros k Hk. rewrite (Sym i k), (Sym k j) by easy. apply Rmult_comm.
  Qed.

  Lemma gap_action x i : index n i ->
    apply n gap x i = c ^ 2 * x i + -1 * apply n M (apply n M x) i.
  Proof.
    intros Hi. rewrite <- apply_mul. unfold apply, gap.
    now rewrite dot_sym, dot_linear, !(dot_sym n x), dot_Id.
  Qed.

  Lemma gap_form x : form n gap x = c ^ 2 * norm2 n x - norm2 n (apply n M x).
  Proof.
    unfold form, norm2. rewrite (dot_ext n x _ x _ (fun _ _ => eq_refl) (gap_action x)).
    rewrite dot_linear, (dot_symmetric n M x) by easy. ring.
  Qed.

  (** Otherwise |Mx|^2 <= (c^2 - 1/K)|x|^2 for some K, and c would not be least. *)
  Lemma norm_attained : exists x, 0 < norm2 n x /\ form n gap x = 0.
  Proof.
    apply NNPP. intros None. destruct (norm_stretches n M c Hn Norm) as [Hc Upper].
    destruct (coercive n gap) as (K & HK & Bound).
    { split; [apply gap_symmetric|]. intros x Hx. apply Rnot_le_lt. intros H. apply None.
      exists x. specialize (Upper x). rewrite gap_form in *. lra. }
    assert (Better : forall x, norm2 n (apply n M x) <= (c ^ 2 - / K) * norm2 n x).
    { intros x. specialize (Bound x). rewrite gap_form in Bound.
      apply (Rmult_le_reg_l K _ _ HK). field_simplify; lra. }
    assert (H : 0 <= c ^ 2 - / K).
    { generalize (Better (Id 1%nat)) (norm2_nonneg n (apply n M (Id 1%nat))). unfold norm2.
      rewrite dot_Id, Id_same by indices. lra. }
    assert (c <= sqrt (c ^ 2 - / K)).
    { apply (norm_least n M _ _ Norm). split; [apply sqrt_pos|now rewrite pow2_sqrt]. }
    pose proof (pow2_sqrt _ H). pose proof (Rinv_0_lt_compat K HK). nra.
  Qed.

  Lemma real_eigenvalue x (z : R) :
    0 < norm2 n x -> (forall i, index n i -> apply n M x i = z * x i) -> is_eigenvalue n M z.
  Proof.
    intros H E. exists x, x. split; [lra|]. intros i ->%E. unfold Cmult. simpl. f_equal; ring.
  Qed.

  (** If M^2 x = c^2 x, then Mx + cx is zero or an eigenvector for c. *)
  Lemma norm_is_eigenvalue : is_eigenvalue n M c \/ is_eigenvalue n M (- c)%R.
  Proof.
    destruct norm_attained as (x & Hx & E). set (y i := 1 * apply n M x i + c * x i).
    destruct (norm2_nonneg n y) as [Hy|Hy]; [left|right].
    - apply (real_eigenvalue y _ Hy). intros i Hi.
      assert (Null : apply n gap x i = 0).
      { apply null_vector; [apply gap_symmetric| |easy..]. intros u. rewrite gap_form.
        pose proof (proj2 (norm_stretches n M c Hn Norm) u). lra. }
      rewrite gap_action in Null by easy. unfold y, apply in *. rewrite dot_linear. lra.
    - apply (real_eigenvalue x _ Hx). intros i H%(norm2_zero n y i (eq_sym Hy)). unfold y in H. lra.
  Qed.

  Lemma symmetric_radius : is_radius n M c.
  Proof.
    pose proof (norm_stretches n M c Hn Norm) as H. split; [|intros z; now apply eigenvalue_le].
    destruct norm_is_eigenvalue as [E|E]; eexists; (split; [exact E|]).
    all: rewrite Cmod_R, ?Rabs_Ropp; apply Rabs_pos_eq, H.
  Qed.

  Lemma symmetric_power_norm k : is_norm n (power n M k) (c ^ k).
  Proof.
    destruct (norm_exists n (power n M k) Hn) as [d Hd]. replace (c ^ k) with d; [easy|].
    apply Rle_antisym.
    - now apply (norm_least n _ _ _ Hd), power_stretches, norm_stretches.
    - destruct symmetric_radius as [(z & Hz & <-) _]. now apply (eigenvalue_le_power_norm n M).
  Qed.
End Symmetric.

Lemma rcd_unit_diagonal n A : unit_diagonal n A ->
  equal n (B_rcd n A) (fun i j => Id i j - A i j / INR n).
Proof.
  intros U i j Hi Hj. unfold B_rcd. rewrite mean_coordinates.
  rewrite (sum_ext n _ (fun k => Id i j - Id i k * A k j)).
  - rewrite sum_sub, sum_const, sum_Id by easy. field. apply not_0_INR. indices.
  - intros k Hk. rewrite T_coordinate, U by easy. lra.
Qed.

Theorem rcd_worst_case_holds : rcd_worst_case.
Proof.
  intros n A Hn [HA _] U. assert (N : (1 <= n)%nat) by lia.
  assert (Sym : symmetric n (B_rcd n A)).
  { intros i j Hi Hj. unfold transpose. now rewrite !(rcd_unit_diagonal n A U), Id_sym, (HA i j). }
  destruct (norm_exists n (B_rcd n A) N) as [c H]. exists c.
  split; [now apply symmetric_radius|now apply symmetric_power_norm].
Qed.
