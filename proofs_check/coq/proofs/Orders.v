(** [orders n] lists each permutation once, so a mean over it is blind to relabelling. *)
From Coq Require Import FinFun.
From RPCD Require Export Sums.

Lemma in_insertions a p q : In q (insertions a p) <-> Add a p q.
Proof.
  revert q. induction p as [|b p IH]; intros q; simpl.
  - split; [intros [<-|[]]; constructor|inversion 1; auto].
  - rewrite in_map_iff. split.
    + intros [<-|(r & <- & H)]; constructor. now apply IH.
    + inversion 1; subst; [auto|]. right. eexists. split; [easy|now apply IH].
Qed.

Lemma in_orders n p : In p (orders n) <-> Permutation p (in_turn n).
Proof.
  revert p. unfold in_turn. induction n as [|n IH]; intros p.
  - split; [now intros [<-|[]]|]. intros H. left. symmetry in H |- *. now apply Permutation_nil.
  - cbn [orders]. rewrite in_flat_map, seq_S, <- Permutation_cons_append. split.
    + intros (q & H%IH & K%in_insertions%Permutation_Add). now rewrite <- K, H.
    + intros H. destruct (Add_inv (S n) p) as [q K]; [rewrite H; now left|].
      exists q. rewrite IH, in_insertions. split; [|easy].
      apply (Permutation_cons_inv (a := S n)). now rewrite (Permutation_Add K).
Qed.

Lemma in_turn_index n i : In i (in_turn n) <-> index n i.
Proof. unfold in_turn. rewrite in_seq. indices. Qed.

Lemma order_index n p i : In p (orders n) -> In i p <-> index n i.
Proof. intros H%in_orders. now rewrite H, in_turn_index. Qed.

Lemma order_NoDup n p : In p (orders n) -> NoDup p.
Proof. intros H%in_orders. rewrite H. apply seq_NoDup. Qed.

Lemma order_length n p : In p (orders n) -> length p = n.
Proof. intros H%in_orders. rewrite H. apply seq_length. Qed.

Lemma in_turn_order n : In (in_turn n) (orders n).
Proof. now apply in_orders. Qed.

Lemma orders_nonempty n : orders n <> [].
Proof. pose proof (in_turn_order n) as H. now destruct (orders n). Qed.

Lemma insertions_NoDup a p : ~ In a p -> NoDup (insertions a p).
Proof.
  induction p as [|b p IH]; simpl; intros H; constructor; [easy|constructor| |].
  - rewrite in_map_iff. intros (q & [= E _] & _). tauto.
  - apply Injective_map_NoDup; [now intros ? ? [=]|tauto].
Qed.

(** Removing the new element shows which shorter order an order came from. *)
Lemma orders_NoDup n : NoDup (orders n).
Proof.
  induction n as [|n IH]; [now repeat constructor|]. cbn [orders].
  assert (New : forall p, In p (orders n) -> ~ In (S n) p).
  { intros p H. rewrite (order_index n) by easy. indices. }
  assert (Back : forall p q, In p (orders n) -> In q (insertions (S n) p) ->
                 remove Nat.eq_dec (S n) q = p).
  { intros p q H%New (u & v & -> & ->)%in_insertions%Add_split.
    now rewrite remove_app, remove_cons, <- remove_app, notin_remove. }
  induction IH as [|p l Hp _ IH]; [constructor|]. cbn [flat_map].
  specialize (IH (fun q H => New q (or_intror H)) (fun r q H => Back r q (or_intror H))).
  pose proof (fun q => Back p q (or_introl eq_refl)) as Own.
  induction (insertions_NoDup (S n) p (New p (or_introl eq_refl))) as [|q m Hq _ IHm]; [easy|].
  constructor; [|auto with datatypes]. rewrite in_app_iff, in_flat_map. intros [|(r & Hr & K)]; [easy|].
  apply Hp. rewrite <- (Own q), (Back r q); auto with datatypes.
Qed.

Lemma in_coordinates n p : In p (coordinates n) <-> exists i, index n i /\ p = [i].
Proof.
  unfold coordinates. rewrite in_map_iff. setoid_rewrite in_turn_index.
  split; intros (i & H & K); now exists i.
Qed.

Lemma coordinates_nonempty n : (1 <= n)%nat -> coordinates n <> [].
Proof. now destruct n. Qed.

Theorem enumeration_holds : enumeration.
Proof.
  intros n. split; [apply orders_NoDup|]. split; [apply in_orders|]. split; [|apply in_coordinates].
  apply Injective_map_NoDup; [now intros ? ? [=]|apply seq_NoDup].
Qed.

Lemma involution_permutes {X} (phi : X -> X) l :
  NoDup l -> (forall a, phi (phi a) = a) -> (forall a, In a l -> In (phi a) l) ->
  Permutation (map phi l) l.
Proof.
  intros H Twice Into. apply NoDup_Permutation_bis.
  - apply Injective_map_NoDup; [|easy]. intros a b E. now rewrite <- (Twice a), E.
  - now rewrite map_length.
  - intros b (a & <- & K)%in_map_iff. auto.
Qed.

Lemma mean_reversed n F : mean (orders n) (fun p => F (rev p)) = mean (orders n) F.
Proof.
  rewrite <- mean_map. apply mean_permutation, involution_permutes.
  - apply orders_NoDup.
  - apply rev_involutive.
  - intros p. now rewrite !in_orders, <- Permutation_rev.
Qed.

Definition swap (a b i : nat) := if i =? a then b else if i =? b then a else i.

(** Decides every comparison of indices in the goal, the innermost first. *)
Ltac compare_indices :=
  repeat match goal with
  | |- context [?a =? ?b] =>
    lazymatch constr:((a, b)) with
    | context [_ =? _] => fail
    | _ => destruct (Nat.eqb_spec a b); try indices
    end
  end.

Lemma swap_twice a b i : swap a b (swap a b i) = i.
Proof. unfold swap. compare_indices. Qed.

Lemma swap_index n a b i : index n a -> index n b -> index n i -> index n (swap a b i).
Proof. intros. unfold swap. compare_indices. Qed.

Lemma swap_in_turn n a b :
  index n a -> index n b -> Permutation (map (swap a b) (in_turn n)) (in_turn n).
Proof.
  intros. apply involution_permutes; [apply seq_NoDup|apply swap_twice|].
  intros i. rewrite !in_turn_index. now apply swap_index.
Qed.

Lemma mean_swapped n a b F : index n a -> index n b ->
  mean (orders n) (fun p => F (map (swap a b) p)) = mean (orders n) F.
Proof.
  intros Ha Hb. rewrite <- mean_map. apply mean_permutation, involution_permutes.
  - apply orders_NoDup.
  - intros p. rewrite map_map. rewrite <- map_id. apply map_ext, swap_twice.
  - intros p. rewrite !in_orders. intros H. rewrite H. now apply swap_in_turn.
Qed.
