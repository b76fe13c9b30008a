(** The matrices and closed forms of the statements are the ones that the paper writes. *)
From RPCD Require Import Family.

(** Once coordinates 1, ..., m are updated, each of the first m rows of the splitting holds. *)
Lemma forward_substitution n A x m : positive_definite n A -> (m <= n)%nat ->
  let y := epoch n A (in_turn m) x in
  (forall j, (m < j)%nat -> y j = x j) /\
  forall i, index m i -> sum n (fun j => A i j * (if j <=? i then y j else x j)) = 0.
Proof.
  intros HA. induction m as [|m IH]; intros Hm; [split; intros; [easy|indices]|].
  destruct IH as [Rest Done]; [lia|]. unfold in_turn. rewrite seq_S, epoch_app. fold (in_turn m).
  set (y := epoch n A (in_turn m) x) in *. cbn [epoch fold_left Nat.add].
  split; [intros; unfold update; compare_indices; apply Rest; lia|]. intros i Hi.
  destruct (Nat.eq_dec i (S m)) as [->|].
  - pose proof (diagonal_positive n A (S m) HA ltac:(indices)).
    transitivity (apply n A (update n A y (S m)) (S m)).
    + apply sum_ext. intros j _. destruct (Nat.leb_spec j (S m)); [easy|].
      unfold update. compare_indices. rewrite Rest; [easy|lia].
    + rewrite apply_update by indices. field. lra.
  - rewrite <- (Done i) by indices. apply sum_ext. intros j _.
    destruct (Nat.leb_spec j i); [|easy]. unfold update. now compare_indices.
Qed.

Theorem epoch_maps_holds : epoch_maps.
Proof.
  intros n A HA. split.
  - intros p x i [Hp|(k & Hk & ->)%in_coordinates]%in_app_or; apply epoch_matrix.
    + intros k. now apply order_index.
    + now intros ? [<-|[]].
  - intros i j Hi Hj. destruct (forward_substitution n A (Id j) n HA (le_n n)) as [_ Row].
    rewrite <- (sum_Id n j (fun k => Gamma A i k - A i k) Hj). apply Rminus_diag_uniq.
    rewrite <- (Row i Hi). unfold mul. rewrite <- sum_sub. apply sum_ext. intros k _.
    unfold Gamma, B_ccd, T. destruct (k <=? i); ring.
Qed.

Theorem printed_forms_holds : printed_forms.
Proof.
  intros n t Hn Ht. destruct (parameters n t Hn Ht) as (HN & Ha & _ & Hmu).
  cbv zeta. fold (Formula.alpha n t). rewrite <- Hmu.
  unfold Formula.gamma, Formula.rho_rpcd, Formula.norm_Q, Formula.norm_S, Formula.norm_G, Formula.h.
  repeat split; field; lra.
Qed.
