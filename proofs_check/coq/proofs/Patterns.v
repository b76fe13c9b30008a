(** The matrix aI + b11' has the eigenvalue a + nb on the ones, and a on their complement.
    When a and b are nonnegative, the first is its norm. *)
From Coq Require Export Morphisms.
From RPCD Require Export Family.

(** ** Products, up to equality on the indices *)

#[global] Instance equal_equivalence n : Equivalence (equal n).
Proof. split; [easy|intros M N H i j Hi Hj|intros M N K H H' i j Hi Hj]; rewrite H; auto. Qed.

#[global] Instance mul_respects n : Proper (equal n ==> equal n ==> equal n) (mul n).
Proof. intros M M' H N N' K i j Hi Hj. apply sum_ext. intros. now rewrite H, K. Qed.

Lemma mul_associative n M N K : equal n (mul n (mul n M N) K) (mul n M (mul n N K)).
Proof. intros i j _ _. exact (apply_mul n M N (fun k => K k j) i). Qed.

Lemma Id_mul n M : equal n (mul n Id M) M.
Proof. intros i j Hi _. now apply (sum_Id n i (fun k => M k j)). Qed.

Lemma mul_Id n M : equal n (mul n M Id) M.
Proof.
  intros i j _ Hj. rewrite <- (apply_column n M j i Hj). apply sum_ext. intros. now rewrite Id_sym.
Qed.

(** ** Sums of squares *)

Lemma norm2_affine n x a b :
  norm2 n (fun i => a * x i + b) = a ^ 2 * norm2 n x + 2 * a * b * sum n x + INR n * b ^ 2.
Proof.
  unfold norm2, dot. rewrite <- sum_const, <- !sum_scale, <- !sum_add. apply sum_ext. intros. ring.
Qed.

Lemma sum_ones n : sum n ones = INR n.
Proof. unfold ones. rewrite sum_const. ring. Qed.

Lemma norm2_ones n : norm2 n ones = INR n.
Proof. unfold norm2, dot, ones. rewrite sum_const. ring. Qed.

(** ** The matrices aI + b11' *)

Definition pattern a b : mat := fun i j => a * Id i j + b.

Lemma pattern_action n a b x i : index n i -> apply n (pattern a b) x i = a * x i + b * sum n x.
Proof.
  intros Hi. rewrite <- (sum_Id n i x Hi), <- !sum_scale, <- sum_add.
  apply sum_ext. intros. unfold pattern. ring.
Qed.

Lemma pattern_mul n a b M i j : index n i ->
  mul n (pattern a b) M i j = a * M i j + b * sum n (fun k => M k j).
Proof. exact (pattern_action n a b (fun k => M k j) i). Qed.

Lemma mul_pattern n a b M i j : index n j ->
  mul n M (pattern a b) i j = a * M i j + b * sum n (M i).
Proof.
  intros Hj. rewrite <- (pattern_action n a b (M i) j Hj). apply sum_ext. intros.
  unfold pattern. rewrite Id_sym. ring.
Qed.

Lemma pattern_product n a b c d :
  equal n (mul n (pattern a b) (pattern c d)) (pattern (a * c) (a * d + b * (c + INR n * d))).
Proof.
  intros i j Hi Hj. rewrite pattern_mul by easy.
  rewrite (sum_ext n _ (fun k => pattern c d j k * ones k)).
  - change (sum n _) with (apply n (pattern c d) ones j). rewrite pattern_action, sum_ones by easy.
    unfold pattern, ones. ring.
  - intros. unfold pattern, ones. rewrite Id_sym. ring.
Qed.

(** What commutes with one of them, other than aI, commutes with 11', and so with them all. *)
Lemma pattern_commutes n H a b c d : b <> 0 ->
  equal n (mul n (pattern a b) H) (mul n H (pattern a b)) ->
  equal n (mul n (pattern c d) H) (mul n H (pattern c d)).
Proof.
  intros Hb K i j Hi Hj. specialize (K i j Hi Hj). rewrite pattern_mul, mul_pattern in * by easy.
  do 2 f_equal. apply (Rmult_eq_reg_l b); lra.
Qed.

Lemma invariant_pattern n M : (2 <= n)%nat -> invariant n M ->
  (forall i j, index n i -> index n j -> 0 <= M i j) ->
  exists a b, 0 <= b /\ equal n M (pattern a b).
Proof.
  intros Hn H K. exists (M 1%nat 1%nat - M 1%nat 2%nat), (M 1%nat 2%nat).
  split; [apply K; indices|].
  intros i j Hi Hj. rewrite (invariant_entries n M Hn H i j Hi Hj). unfold pattern, Id.
  destruct (i =? j); ring.
Qed.

Section Pattern.
  Context {n : nat} {M : mat} {a b : R} (HM : equal n M (pattern a b)).

  Lemma pattern_apply x i : index n i -> apply n M x i = a * x i + b * sum n x.
  Proof. intros Hi. rewrite <- pattern_action by easy. apply dot_ext; auto. Qed.

  Lemma pattern_form x : form n M x = a * norm2 n x + b * sum n x ^ 2.
  Proof.
    unfold form. rewrite (dot_ext n x _ x (fun i => a * x i + b * sum n x * 1)), dot_linear.
    - unfold norm2, dot. rewrite sum_scale_r. change (fun i => x i) with x. ring.
    - easy.
    - intros. rewrite pattern_apply by easy. ring.
  Qed.

  Lemma pattern_image x :
    norm2 n (apply n M x) = a ^ 2 * norm2 n x + (2 * a + INR n * b) * b * sum n x ^ 2.
  Proof.
    transitivity (norm2 n (fun i => a * x i + b * sum n x)); [|rewrite norm2_affine; ring].
    apply dot_ext; apply pattern_apply.
  Qed.

  (** The form is 2a on e_1 - e_2. *)
  Lemma pattern_semidefinite : (2 <= n)%nat -> (forall x, 0 <= form n M x) -> 0 <= a.
  Proof.
    intros Hn H. specialize (H (fun i => Id 1%nat i + -1 * Id 2%nat i)). rewrite form_line in H.
    - unfold form in H. rewrite !dot_Id, !apply_column, !HM in H by indices.
      unfold pattern, Id in H. simpl in H. lra.
    - intros i j Hi Hj. unfold transpose. rewrite !HM by easy. unfold pattern. now rewrite Id_sym.
  Qed.

  Lemma pattern_norm : (1 <= n)%nat -> 0 <= a -> 0 <= b -> is_norm n M (a + INR n * b).
  Proof.
    intros Hn Ha Hb. assert (N : 0 < INR n) by now apply lt_0_INR.
    rewrite <- (sqrt_pow2 (a + _)) by nra. split.
    - intros c (x & Hx & ->). apply sqrt_le_1_alt. pose proof (square_of_sum n x).
      assert (0 <= (2 * a + INR n * b) * b) by (apply Rmult_le_pos; nra).
      rewrite pattern_image, Hx in *. nra.
    - intros c Hc. apply Hc. set (u := sqrt (/ INR n)). exists (fun _ => u).
      assert (U : u * u = / INR n) by now apply sqrt_sqrt, Rlt_le, Rinv_0_lt_compat.
      rewrite pattern_image. unfold norm2, dot. rewrite !sum_const.
      replace ((INR n * u) ^ 2) with (INR n ^ 2 * (u * u)) by ring.
      rewrite U. split; [|f_equal]; field; lra.
  Qed.
End Pattern.

Lemma family_pattern n t :
  equal n (family n t) (pattern (1 + Formula.alpha n t) (- Formula.alpha n t)).
Proof. intros i j _ _. apply family_entry. Qed.
