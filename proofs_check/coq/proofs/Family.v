(** Epochs on the paper's family. An update sets x_i to α times the sum of the other coordinates,
    so an epoch can be followed through the running sum of x. *)
From RPCD Require Export Symmetry.

Lemma geometric n q : q <> 1 -> sum n (fun k => q ^ (k - 1)) = (q ^ n - 1) / (q - 1).
Proof. intros H. induction n as [|n IH]; simpl; [|rewrite IH, Nat.sub_0_r]; field; lra. Qed.

Lemma square_of_sum n x : sum n x ^ 2 <= INR n * norm2 n x.
Proof.
  induction n as [|n IH]; [simpl; lra|]. set (c := x (S n)).
  assert (K : sum n (fun i => 2 * c * x i) <= sum n (fun i => x i * x i + c * c)).
  { apply sum_le. intros i _. pose proof (pow2_ge_0 (x i - c)). lra. }
  rewrite sum_scale, sum_add, sum_const in K. rewrite S_INR. unfold norm2, dot in *. cbn [sum].
  fold c. lra.
Qed.

Lemma epoch_outside n A p x i : ~ In i p -> epoch n A p x i = x i.
Proof.
  revert x. induction p as [|k p IH]; intros x H; [easy|]. simpl in *. rewrite IH by tauto.
  unfold update. compare_indices. easy.
Qed.

Section Family.
  Variables (n : nat) (t : R).
  Hypotheses (Hn : (2 <= n)%nat) (Ht : 0 < t < 1).
  Notation A := (family n t).
  Notation alpha := (Formula.alpha n t).
  Notation mu := (Formula.mu n t).

  Lemma parameters : 2 <= INR n /\ 0 < alpha /\ 0 < mu < 1 /\ mu = 1 - alpha * (INR n - 1).
  Proof using Hn Ht.
    pose proof (le_INR _ _ Hn : 1 + 1 <= INR n). unfold Formula.alpha, Formula.mu.
    repeat split; try apply Rdiv_lt_0_compat; try field; lra.
  Qed.

  Lemma sum_of_powers : sum n (fun k => (1 + alpha) ^ (k - 1)) = Formula.h n t.
  Proof using Hn Ht.
    pose proof parameters. rewrite geometric by lra. unfold Formula.h. field. lra.
  Qed.

  Lemma family_entry i j : A i j = (1 + alpha) * Id i j - alpha.
  Proof using. unfold family, Id, Formula.alpha, Rdiv. destruct (i =? j); ring. Qed.

  Lemma family_symmetric : symmetric n A.
  Proof using. intros i j _ _. unfold transpose. now rewrite !family_entry, Id_sym. Qed.

  Lemma family_invariant : invariant n A.
  Proof using. intros a b i j _ _ _ _. unfold family. now rewrite swap_eqb. Qed.

  Lemma apply_family x i : index n i -> apply n A x i = (1 + alpha) * x i - alpha * sum n x.
  Proof using.
    intros Hi. rewrite <- (sum_Id n i x Hi), <- !sum_scale, <- sum_sub.
    apply sum_ext. intros. rewrite family_entry. ring.
  Qed.

  Lemma family_bounds : bounds n A mu (1 + alpha).
  Proof using Hn Ht.
    destruct parameters as (_ & Ha & Hm & E). split; [easy|]. intros x.
    replace (form n A x) with ((1 + alpha) * norm2 n x - alpha * sum n x * sum n x).
    - rewrite E. pose proof (square_of_sum n x). pose proof (pow2_ge_0 (sum n x)). split; nra.
    - unfold norm2, dot. rewrite <- 2 sum_scale, <- sum_sub. apply sum_ext. intros.
      rewrite apply_family by easy. ring.
  Qed.

  (** ** One update *)

  Lemma update_family x i k : index n i ->
    update n A x i k = if k =? i then alpha * (sum n x - x i) else x k.
  Proof using.
    intros Hi. unfold update. rewrite apply_family by easy. unfold family. rewrite Nat.eqb_refl.
    destruct (k =? i); field.
  Qed.

  Lemma sum_update_family x i : index n i -> sum n (update n A x i) = (1 + alpha) * (sum n x - x i).
  Proof using.
    intros Hi. rewrite update_line, sum_add, sum_scale, apply_family by easy.
    rewrite (sum_single n (Id i) i), family_entry, Id_same by auto using Id_other. field. lra.
  Qed.

  Lemma epoch_nonneg p x : (forall k, In k p -> index n k) -> (forall i, 0 <= x i) ->
    forall i, 0 <= epoch n A p x i.
  Proof using Hn Ht.
    revert x. induction p as [|k p IH]; intros x Hp Hx; [easy|].
    assert (Hk : index n k) by auto with datatypes. apply IH; [auto with datatypes|].
    intros i. rewrite update_family by easy. destruct (i =? k); [|easy].
    apply Rmult_le_pos; [apply Rlt_le, parameters|]. rewrite <- (sum_Id n k x Hk), <- sum_sub.
    apply sum_nonneg. intros j _. specialize (Hx j). unfold Id. destruct (k =? j); lra.
  Qed.

  Lemma T_nonneg p i j : (forall k, In k p -> index n k) -> index n i -> 0 <= T n A p i j.
  Proof using Hn Ht.
    intros Hp _. apply epoch_nonneg; [easy|]. intros k. unfold Id. destruct (j =? k); lra.
  Qed.

  (** ** One epoch *)

  (** Each update of a coordinate equal to c multiplies α sum(x) - (1 + α)c by 1 + α. *)
  Lemma running_sum p x c : NoDup p -> (forall i, In i p -> index n i /\ x i = c) ->
    alpha * sum n (epoch n A p x) - (1 + alpha) * c =
    (1 + alpha) ^ length p * (alpha * sum n x - (1 + alpha) * c).
  Proof using.
    intros H. revert x. induction H as [|k p New _ IH]; intros x Hx; simpl; [ring|].
    destruct (Hx k) as [Hk E]; [now left|]. rewrite IH.
    - rewrite sum_update_family, E by easy. ring.
    - intros i Hi. unfold update. destruct (Nat.eqb_spec i k) as [->|]; [easy|auto with datatypes].
  Qed.

  (** The coordinate j that is updated k-th, when all the others start at c. *)
  Lemma epoch_entry p k x c : In p (orders n) -> index n k ->
    let j := nth (k - 1) p O in (forall i, i <> j -> x i = c) ->
    epoch n A p x j =
    (1 + alpha) ^ (k - 1) * (alpha * sum n x - (1 + alpha) * c) + (1 + alpha) * c - alpha * x j.
  Proof using.
    clear Hn Ht. intros Hp Hk j Hx. destruct (@nth_split _ (k - 1) p O) as (u & v & E & Hu).
    { rewrite (order_length n p Hp). indices. }
    fold j in E. clearbody j. subst p. pose proof (fun i => proj1 (order_index n _ i Hp)) as Hi.
    apply order_NoDup, NoDup_remove in Hp as [Hp New]. rewrite in_app_iff in New.
    rewrite <- Hu, <- (running_sum u), epoch_app.
    - simpl. rewrite epoch_outside, update_family, Nat.eqb_refl by auto with datatypes.
      rewrite epoch_outside by tauto. ring.
    - clear - Hp. induction v as [|a v IH]; [now rewrite <- app_nil_r|eauto using NoDup_remove_1].
    - intros i H. split; [auto with datatypes|]. apply Hx. intros ->. tauto.
  Qed.

  (** In whatever order, the k-th update takes a coordinate from 1 to 1 - μ(1 + α)^(k-1). *)
  Lemma epoch_on_ones p (phi : R -> R) : In p (orders n) ->
    sum n (fun i => phi (epoch n A p ones i)) =
    sum n (fun k => phi (1 - mu * (1 + alpha) ^ (k - 1))).
  Proof using Hn Ht.
    intros Hp. rewrite <- (sum_over_order n p) by easy. apply sum_ext. intros k Hk. f_equal.
    destruct parameters as (_ & _ & _ & ->). rewrite (epoch_entry p k ones 1) by easy.
    unfold ones. rewrite sum_const. ring.
  Qed.

  Lemma rpcd_total : sum n (fun i => sum n (B_rpcd n A i)) = INR n * Formula.rho_rpcd n t.
  Proof using Hn Ht.
    unfold B_rpcd. erewrite sum_ext by (intros; symmetry; apply mean_sum).
    rewrite <- mean_sum, <- (mean_const (orders n)) by apply orders_nonempty.
    apply mean_ext. intros p Hp. rewrite (sum_ext n _ (fun i => epoch n A p ones i)).
    - rewrite (epoch_on_ones p (fun v => v)), sum_sub, sum_const, sum_scale, sum_of_powers by easy.
      unfold Formula.rho_rpcd. field. pose proof parameters. lra.
    - intros i Hi. rewrite epoch_matrix; [|intros k; now apply order_index|easy].
      apply sum_ext. intros. unfold ones. ring.
  Qed.

  Lemma rpcd_row_sum i : index n i -> apply n (B_rpcd n A) ones i = Formula.rho_rpcd n t.
  Proof using Hn Ht.
    intros Hi. pose proof (B_rpcd_invariant n A family_invariant) as H.
    apply (Rmult_eq_reg_l (INR n)); [|pose proof parameters; lra].
    rewrite <- rpcd_total, <- sum_const. apply sum_ext. intros j Hj.
    rewrite invariant_row_sum, <- (invariant_row_sum n _ i) by easy.
    apply sum_ext. intros. apply Rmult_1_r.
  Qed.
End Family.
