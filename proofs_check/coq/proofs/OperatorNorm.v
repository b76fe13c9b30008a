(** The norm of a matrix exists, by completeness. It is the least c with |Mx| <= c|x|, so it
    bounds the modulus of each eigenvalue. *)
From Coquelicot Require Import Complex.
From RPCD Require Export Vectors.

Lemma cauchy_schwarz n u x : dot n u x ^ 2 <= norm2 n u * norm2 n x.
Proof.
  unfold norm2, dot. induction n as [|n IH]; cbn [sum]; [lra|].
  set (a := u (S n)). set (b := x (S n)).
  assert (H : sum n (fun i => 2 * a * b * (u i * x i)) <=
              sum n (fun i => b ^ 2 * (u i * u i) + a ^ 2 * (x i * x i))).
  { apply sum_le. intros i _. pose proof (pow2_ge_0 (b * u i - a * x i)). lra. }
  rewrite sum_add, !sum_scale in H. lra.
Qed.

Lemma apply_multiple n M x c y i :
  (forall j, index n j -> y j = c * x j) -> apply n M y i = c * apply n M x i.
Proof.
  intros H. unfold apply, dot. rewrite <- sum_scale. apply sum_ext. intros j ->%H. ring.
Qed.

Lemma norm2_multiple n x c y :
  (forall i, index n i -> y i = c * x i) -> norm2 n y = c ^ 2 * norm2 n x.
Proof.
  intros H. unfold norm2, dot. rewrite <- sum_scale. apply sum_ext. intros i ->%H. ring.
Qed.

Lemma unit_multiple n M x : 0 < norm2 n x ->
  exists u, norm2 n u = 1 /\ norm2 n (apply n M x) = norm2 n (apply n M u) * norm2 n x.
Proof.
  intros H. set (c := sqrt (/ norm2 n x)). exists (fun i => c * x i).
  assert (E : c ^ 2 = / norm2 n x) by now apply pow2_sqrt, Rlt_le, Rinv_0_lt_compat.
  rewrite (norm2_multiple n x c (fun i => c * x i)) by easy.
  rewrite (norm2_multiple n (apply n M x) c (apply n M (fun i => c * x i)))
    by (intros; now apply apply_multiple).
  rewrite E. split; field; lra.
Qed.

(** |Mx| <= c|x| for every x. *)
Definition stretches_at_most n M c :=
  0 <= c /\ forall x, norm2 n (apply n M x) <= c ^ 2 * norm2 n x.

Lemma frobenius_bound n M x :
  norm2 n (apply n M x) <= sum n (fun i => norm2 n (M i)) * norm2 n x.
Proof.
  rewrite <- sum_scale_r. apply sum_le. intros i _. pose proof (cauchy_schwarz n (M i) x).
  unfold apply. lra.
Qed.

Lemma norm_exists n M : (1 <= n)%nat -> exists c, is_norm n M c.
Proof.
  intros Hn. edestruct completeness as [c H]; [| |exists c; exact H].
  - exists (sqrt (sum n (fun i => norm2 n (M i)) * 1)). intros c (x & <- & ->).
    apply sqrt_le_1_alt, frobenius_bound.
  - eexists. exists (Id 1%nat). split; [|reflexivity]. unfold norm2. now rewrite dot_Id by indices.
Qed.

Lemma norm_least n M c d : is_norm n M c -> stretches_at_most n M d -> c <= d.
Proof.
  intros [_ Least] [Hd H]. apply Least. intros r (x & E & ->). rewrite <- (sqrt_pow2 d Hd).
  apply sqrt_le_1_alt. specialize (H x). rewrite E in H. lra.
Qed.

Lemma norm_stretches n M c : (1 <= n)%nat -> is_norm n M c -> stretches_at_most n M c.
Proof.
  intros Hn [Upper _].
  assert (Unit : forall u, norm2 n u = 1 -> 0 <= c /\ norm2 n (apply n M u) <= c ^ 2).
  { intros u Hu. assert (sqrt (norm2 n (apply n M u)) <= c) by (apply Upper; now exists u).
    rewrite <- (pow2_sqrt _ (norm2_nonneg n (apply n M u))).
    pose proof (sqrt_pos (norm2 n (apply n M u))). nra. }
  split; [apply (Unit (Id 1%nat)); unfold norm2; now rewrite dot_Id by indices|].
  intros x. destruct (norm2_nonneg n x) as [H|H].
  - destruct (unit_multiple n M x H) as (u & Hu%Unit & ->). nra.
  - generalize (frobenius_bound n M x). rewrite <- H. lra.
Qed.

(** |Mv|^2 = |z|^2 |v|^2, summed over the real and the imaginary part of v. *)
Lemma eigenvalue_le n M c z : stretches_at_most n M c -> is_eigenvalue n M z -> Cmod z <= c.
Proof.
  intros [Hc H] (x & y & Positive & E). rewrite <- (sqrt_pow2 c Hc). apply sqrt_le_1_alt.
  apply (Rmult_le_reg_r _ _ _ Positive).
  replace (_ * _) with (norm2 n (apply n M x) + norm2 n (apply n M y)).
  - generalize (H x) (H y). lra.
  - unfold norm2, dot. rewrite <- !sum_add, <- sum_scale. apply sum_ext.
    intros i [= -> ->]%E. ring.
Qed.

Lemma eigenvalue_power n M z l :
  is_eigenvalue n M z -> exists w, is_eigenvalue n (power n M l) w /\ Cmod w = Cmod z ^ l.
Proof.
  intros (x & y & Positive & E).
  enough (exists w, Cmod w = Cmod z ^ l /\ forall i, index n i ->
    (apply n (power n M l) x i, apply n (power n M l) y i) = Cmult w (x i, y i)) as (w & ? & ?).
  { exists w. split; [now exists x, y|easy]. }
  induction l as [|l (w & Hw & IH)].
  - exists 1. split; [apply Cmod_1|]. intros i Hi. unfold apply. simpl.
    now rewrite Cmult_1_l, !dot_Id.
  - exists (Cmult z w). split; [now rewrite Cmod_mult, Hw|]. intros i [= Ex Ey]%E.
    cbn [power]. rewrite !apply_mul. unfold apply at 1 3.
    rewrite (dot_ext n _ (apply _ _ x) (M i) (fun j => fst w * x j + - snd w * y j)),
      (dot_ext n _ (apply _ _ y) (M i) (fun j => fst w * y j + snd w * x j))
      by (intros j [= Hx Hy]%IH; lra).
    unfold apply in Ex, Ey. rewrite !dot_linear, Ex, Ey. unfold Cmult. simpl. f_equal; ring.
Qed.

Lemma power_stretches n M c k :
  stretches_at_most n M c -> stretches_at_most n (power n M k) (c ^ k).
Proof.
  intros [Hc H]. split; [now apply pow_le|]. intros x. induction k as [|k IH].
  - apply Req_le, norm2_multiple. intros i Hi. unfold apply. simpl. rewrite dot_Id by easy. ring.
  - cbn [power]. rewrite (functional_extensionality _ _ (apply_mul n M _ x)).
    eapply Rle_trans; [apply H|]. change (c ^ S k) with (c * c ^ k). pose proof (pow2_ge_0 c). nra.
Qed.

(** ρ(M)^l <= |M^l|. *)
Lemma eigenvalue_le_power_norm n M l c z : (1 <= n)%nat ->
  is_norm n (power n M l) c -> is_eigenvalue n M z -> Cmod z ^ l <= c.
Proof.
  intros Hn H%norm_stretches (w & Hw & <-)%(eigenvalue_power n M z l); [|easy].
  exact (eigenvalue_le _ _ _ _ H Hw).
Qed.

Theorem radius_is_tight_holds : radius_is_tight.
Proof.
  intros n A Hn _ B l _. destruct (norm_exists n (power n B l)) as [c H]; [lia|].
  exists c. split; [easy|]. intros z. apply eigenvalue_le_power_norm; [lia|easy].
Qed.
