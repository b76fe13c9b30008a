(** In a random order, each of two or of three indices is equally likely to come first. *)
From RPCD Require Export Orders.

(** 1 if j comes no later than i in p, and 0 otherwise. *)
Fixpoint precedes (p : list nat) (j i : nat) : R :=
  match p with
  | [] => 0
  | a :: q => if a =? j then 1 else if a =? i then 0 else precedes q j i
  end.

Lemma precedes_self p j : In j p -> precedes p j j = 1.
Proof. induction p; simpl; [easy|]. compare_indices; tauto. Qed.

Lemma precedes_square p j i : precedes p j i * precedes p j i = precedes p j i.
Proof. induction p; simpl; compare_indices; lra. Qed.

Lemma first_of_two p j i : In j p -> j <> i -> precedes p j i + precedes p i j = 1.
Proof. intros H ?. induction p; simpl in *; [easy|]. compare_indices; try lra; tauto. Qed.

Lemma first_of_three p j i k : In j p -> j <> i -> j <> k -> i <> k ->
  precedes p j i * precedes p j k + precedes p i j * precedes p i k +
  precedes p k i * precedes p k j = 1.
Proof. intros H ? ? ?. induction p; simpl in *; [easy|]. compare_indices; try lra; tauto. Qed.

Lemma precedes_swapped a b p j i :
  precedes (map (swap a b) p) j i = precedes p (swap a b j) (swap a b i).
Proof.
  assert (E : forall c k, (swap a b c =? k) = (c =? swap a b k)).
  { intros. unfold swap. compare_indices. }
  induction p as [|c p IH]; simpl; [easy|]. now rewrite !E, IH.
Qed.

Lemma mean_precedes n j i : index n j -> index n i -> j <> i ->
  mean (orders n) (fun p => precedes p j i) = 1 / 2.
Proof.
  intros Hj Hi Hji. pose proof (mean_const _ 1 (orders_nonempty n)) as Total.
  erewrite mean_ext in Total
    by (intros p Hp; symmetry; apply (first_of_two p j i); now rewrite ?(order_index n)).
  rewrite mean_add, <- (mean_swapped n j i (fun p => precedes p i j)) in Total by easy.
  rewrite (mean_ext _ (fun p => precedes (map _ p) i j) (fun p => precedes p j i)) in Total; [lra|].
  intros. rewrite precedes_swapped. unfold swap. now compare_indices.
Qed.

(** The probability that j comes no later than both i and k. *)
Definition chance_first n j i k := mean (orders n) (fun p => precedes p j i * precedes p j k).

Lemma chance_first_swapped n a b j i k : index n a -> index n b ->
  chance_first n j i k = chance_first n (swap a b j) (swap a b i) (swap a b k).
Proof.
  intros. unfold chance_first. rewrite <- (mean_swapped n a b) by easy.
  apply mean_ext. intros. now rewrite !precedes_swapped.
Qed.

Lemma chance_first_distinct n j i k : index n j -> index n i -> index n k ->
  j <> i -> j <> k -> i <> k -> chance_first n j i k = 1 / 3.
Proof.
  intros Hj Hi Hk ? ? ?.
  assert (Total : chance_first n j i k + chance_first n i j k + chance_first n k i j = 1).
  { unfold chance_first. rewrite <- !mean_add, <- (mean_const _ 1 (orders_nonempty n)).
    apply mean_ext. intros. apply first_of_three; now rewrite ?(order_index n). }
  generalize (chance_first_swapped n j i j i k Hj Hi), (chance_first_swapped n j k j i k Hj Hk).
  unfold swap. compare_indices. lra.
Qed.

Lemma chance_first_value n j i k : index n j -> index n i -> index n k ->
  chance_first n j i k = (2 + Id j i + Id j k + Id i k + Id j i * Id j k) / 6.
Proof.
  intros Hj Hi Hk.
  assert (Self : forall p, In p (orders n) -> precedes p j j = 1).
  { intros. now apply precedes_self, (order_index n). }
  assert (Half : forall m, index n m ->
                 mean (orders n) (fun p => precedes p j m) = (1 + Id j m) / 2).
  { intros m Hm. unfold Id. compare_indices; [subst m|rewrite mean_precedes by easy; lra].
    rewrite (mean_ext _ _ _ Self), mean_const by apply orders_nonempty. lra. }
  destruct (Nat.eq_dec j i) as [<-|]; [|destruct (Nat.eq_dec j k) as [<-|]];
    [| |destruct (Nat.eq_dec i k) as [<-|]].
  - unfold chance_first. erewrite mean_ext by (intros; rewrite Self by easy; apply Rmult_1_l).
    rewrite Half, Id_same by easy. lra.
  - unfold chance_first. erewrite mean_ext by (intros; rewrite Self by easy; apply Rmult_1_r).
    rewrite Half, Id_same, (Id_sym i j) by easy. lra.
  - unfold chance_first. erewrite mean_ext by (intros; apply precedes_square).
    rewrite Half, Id_same, Id_other by easy. lra.
  - rewrite chance_first_distinct, !Id_other by easy. lra.
Qed.

Lemma mean_square_of_sum {X} (l : list X) n (w : X -> vec) a :
  mean l (fun p => sum n (fun i => w p i * a i) ^ 2) =
  sum n (fun i => sum n (fun k => mean l (fun p => w p i * w p k) * (a i * a k))).
Proof.
  rewrite (mean_ext l _ (fun p => sum n (fun i => sum n (fun k => w p i * w p k * (a i * a k))))).
  - rewrite mean_sum. apply sum_ext. intros. rewrite mean_sum. apply sum_ext. intros.
    apply mean_scale_r.
  - intros. simpl. rewrite Rmult_1_r, <- sum_scale_r. apply sum_ext. intros.
    rewrite <- sum_scale. apply sum_ext. intros. ring.
Qed.

(** The second moment of the sum of those a(i) with i no earlier than j. *)
Lemma mean_square_of_tail n j a : index n j ->
  mean (orders n) (fun p => sum n (fun i => precedes p j i * a i) ^ 2) =
  (2 * sum n a ^ 2 + 2 * a j * sum n a + norm2 n a + a j ^ 2) / 6.
Proof.
  intros Hj. rewrite mean_square_of_sum.
  rewrite (sum_ext n _ (fun i => a i * ((2 * sum n a + a j) / 6) + a i * a i * / 6 +
                                 Id j i * (a i * (sum n a + a j) / 6))).
  { rewrite !sum_add, sum_Id, !sum_scale_r by easy. unfold norm2, dot. field. }
  intros i Hi.
  rewrite (sum_ext n _ (fun k => a k * (a i * (2 + Id j i) / 6) + Id i k * (a i * a k / 6) +
                                 Id j k * (a i * a k * (1 + Id j i) / 6))).
  { rewrite !sum_add, !sum_Id, sum_scale_r by easy. field. }
  intros k Hk. fold (chance_first n j i k). rewrite chance_first_value by easy. field.
Qed.
