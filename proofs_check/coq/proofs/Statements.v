(** * What Coq checks

    Everything starts from A and the update of one coordinate. The minimum of f is 0, at x* = 0.
    A statement bears its claim's id, and is proved in another file. [Formula.x] is a closed form
    that SymPy derived; [printed_forms] shows it to be the paper's.

    How to read: [fun x => e] is x ↦ e, and [g x y] is g(x, y). [P -> Q -> R] is "if P and Q, then
    R", and [/\] is "and". [=?] tests equality. [%nat] marks natural numbers, [O] is zero, [S m] is
    m + 1, and [INR n] is n as a real number. *)
From Coq Require Import Reals List Permutation.
From Coquelicot Require Import Coquelicot.
From RPCD Require Formula.
Import ListNotations.
Open Scope R_scope.

(** ** Linear algebra. Indices run from 1 to n, and other entries play no part. *)

Definition vec := nat -> R.
Definition mat := nat -> nat -> R.
Definition index n i := (1 <= i <= n)%nat.
Fixpoint sum n (a : vec) := match n with O => 0 | S m => sum m a + a n end.

Definition Id : mat := fun i j => if i =? j then 1 else 0.          (* [Id j] is the vector e_j *)
Definition transpose (M : mat) : mat := fun i j => M j i.
Definition dot n (x y : vec) := sum n (fun i => x i * y i).
Definition apply n (M : mat) (x : vec) : vec := fun i => dot n (M i) x.
Definition mul n (M N : mat) : mat := fun i j => sum n (fun k => M i k * N k j).
Fixpoint power n M k := match k with O => Id | S m => mul n M (power n M m) end.
Definition equal n (M N : mat) := forall i j, index n i -> index n j -> M i j = N i j.
Definition are_inverses n M N := equal n (mul n M N) Id /\ equal n (mul n N M) Id.
Definition form n M x := dot n x (apply n M x).                                       (* x'Mx *)
Definition norm2 n x := dot n x x.                                                   (* |x|^2 *)
Definition positive_definite n M :=
  equal n M (transpose M) /\ forall x, 0 < norm2 n x -> 0 < form n M x.
Definition unit_diagonal n (M : mat) := forall i, index n i -> M i i = 1.

(** M v = z v for a complex vector v that is not zero, with real part x and imaginary part y. *)
Definition is_eigenvalue n M (z : C) := exists x y, 0 < norm2 n x + norm2 n y /\
  forall i, index n i -> (apply n M x i, apply n M y i) = Cmult z (x i, y i).
(** The spectral radius is the largest modulus of an eigenvalue. *)
Definition is_radius n M r :=
  (exists z, is_eigenvalue n M z /\ Cmod z = r) /\ forall z, is_eigenvalue n M z -> Cmod z <= r.
(** The norm is the least upper bound of |Mx| over |x| = 1. *)
Definition is_norm n M :=
  is_lub (fun c => exists x, norm2 n x = 1 /\ c = sqrt (norm2 n (apply n M x))).

(** ** Random choices *)

Definition mean {X} (choices : list X) (F : X -> R) :=
  fold_right (fun c total => F c + total) 0 choices / INR (length choices).
Definition in_turn n := seq 1 n.                                              (* 1, 2, ..., n *)
Definition coordinates n := map (fun i => [i]) (in_turn n).
(* All orders of 1, ..., n. Given [enumeration] below, these three lines can be skipped. *)
Fixpoint insertions (a : nat) p :=
  (a :: p) :: match p with [] => [] | b :: rest => map (cons b) (insertions a rest) end.
Fixpoint orders n := match n with O => [[]] | S m => flat_map (insertions n) (orders m) end.

(** Those lists hold each order, and each coordinate, exactly once. *)
Definition enumeration := forall n,
  NoDup (orders n) /\ (forall p, In p (orders n) <-> Permutation p (in_turn n)) /\
  NoDup (coordinates n) /\ (forall p, In p (coordinates n) <-> exists i, index n i /\ p = [i]).

(** ** Coordinate descent on f(x) = x'Ax/2 *)

Section Descent.
  Variables (n : nat) (A : mat).
  Definition f x := form n A x / 2.
  Definition update (x : vec) i : vec :=
    fun k => if k =? i then x i - apply n A x i / A i i else x k.
  Definition epoch p x := fold_left update p x.          (* update the coordinates of p in turn *)

  (** The mean of F(x) after k independent steps from x. Each step is one of [choices]. *)
  Fixpoint expected choices k (F : vec -> R) x :=
    match k with O => F x | S m => mean choices (fun p => expected choices m F (epoch p x)) end.

  Definition T p : mat := fun i j => epoch p (Id j) i.                (* the matrix of [epoch p] *)
  Definition B_ccd := T (in_turn n).
  Definition B_rpcd : mat := fun i j => mean (orders n) (fun p => T p i j).
  Definition B_rcd : mat := fun i j => mean (coordinates n) (fun p => T p i j).
  Definition moment W : mat :=                                                     (* E[T'WT] *)
    fun i j => mean (orders n) (fun p => mul n (transpose (T p)) (mul n W (T p)) i j).
  Definition Gamma : mat := fun i j => if j <=? i then A i j else 0.
End Descent.

(** An epoch is linear, so T is its map. The cyclic one is the paper's I - Γ^(-1) A. *)
Definition epoch_maps := forall n A, positive_definite n A ->
  (forall p x i, In p (orders n ++ coordinates n) -> index n i ->
    epoch n A p x i = apply n (T n A p) x i) /\
  equal n (mul n (Gamma A) (B_ccd n A)) (fun i j => Gamma A i j - A i j).

Definition P (p : list nat) : mat := fun i k => Id i (nth (k - 1) p O).  (* column k is e_p(k) *)

(** ** The paper's family: A = (1 + α)I - α11', with t = α(n - 1) *)

Definition family n t : mat := fun i j => if i =? j then 1 else - t / (INR n - 1).
Definition on_family (Q : nat -> R -> mat -> Prop) :=
  forall n t, (2 <= n)%nat -> 0 < t < 1 -> Q n t (family n t).

(** The inverse of Γ is the derived Toeplitz matrix. *)
Definition gamma_inverse := on_family (fun n t A =>
  are_inverses n (Gamma A) (Formula.Gamma_inv n t)).

(** Lemma 4.2: E[P Γ^(-1) P'] has ones on its diagonal, and γ elsewhere. *)
Definition lemma_4_2 := on_family (fun n t A => forall M, are_inverses n (Gamma A) M ->
  equal n (fun i j => mean (orders n) (fun p => mul n (P p) (mul n M (transpose (P p))) i j))
          (fun i j => if i =? j then 1 else Formula.gamma n t)).

(** B_RPCD = ((n - 1)αγ - β)I + β11'. The paper omits the factor α. *)
Definition b_rpcd := on_family (fun n t A => equal n (B_rpcd n A) (Formula.B_rpcd n t)).

(** The spectral radii of B_RPCD and of B_RCD. *)
Definition rho_rpcd := on_family (fun n t A => is_radius n (B_rpcd n A) (Formula.rho_rpcd n t)).
Definition rho_rcd := on_family (fun n t A =>
  exists c, is_radius n (B_rcd n A) c /\ c ^ n = Formula.rho_rcd n t).

(** The norm of S = E[T'T]. *)
Definition norm_s := on_family (fun n t A => is_norm n (moment n A Id) (Formula.norm_S n t)).

(** The norm of G = H E[T'AT] H, where H = A^(-1/2). *)
Definition is_inverse_root n A H := positive_definite n H /\ equal n (mul n H (mul n A H)) Id.
Definition norm_g := on_family (fun n t A => (exists H, is_inverse_root n A H) /\
  forall H, is_inverse_root n A H ->
  is_norm n (mul n H (mul n (moment n A A) H)) (Formula.norm_G n t)).

(** s is log ρ(B_RPCD) / log ρ(B_RCD)^n. *)
Definition is_speed_up (s : nat -> R -> R) := on_family (fun n t A => exists b c,
  is_radius n (B_rpcd n A) b /\ is_radius n (B_rcd n A) c /\ 0 < b /\ 0 < c < 1 /\
  s n t = ln b / ln (c ^ n)).
Definition speed_up := is_speed_up Formula.s.

(** Proposition 4.1, printed as 4.3: s falls strictly from infinity to g(n), and g rises strictly
    from 3/2 towards e - 1. *)
Definition prop_4_1_i := forall s, is_speed_up s -> on_family (fun n t _ =>
  (exists slope, is_derive (s n) t slope /\ slope < 0) /\ forall u, t < u < 1 -> s n u < s n t).

Definition prop_4_1_ii := forall s, is_speed_up s -> forall n, (2 <= n)%nat ->
  filterlim (s n) (at_right 0) (Rbar_locally p_infty).                 (* s -> oo as t falls to 0 *)

Definition prop_4_1_iii := forall s, is_speed_up s -> let g := Formula.g in
  (forall n, (2 <= n)%nat ->
    filterlim (s n) (at_left 1) (locally (g n)) /\                   (* s -> g as t rises to 1 *)
    3 / 2 <= g n < exp 1 - 1 /\ g n < g (n + 1)%nat) /\
  g 2%nat = 3 / 2 /\ is_lim_seq g (exp 1 - 1).

(** Proposition 4.2, printed as 4.4: ρ(B_CCD) < ρ(B_RPCD) < ρ(B_RCD)^n. *)
Definition prop_4_2 := on_family (fun n t A => exists a b c,
  is_radius n (B_ccd n A) a /\ is_radius n (B_rpcd n A) b /\ is_radius n (B_rcd n A) c /\
  a < b < c ^ n).

(** Proposition 4.3, printed as 4.5: E|x|^2 and E f(x) after k iterations of RCD. *)
Definition prop_4_3_distance := on_family (fun n t A => forall x k,
  expected n A (coordinates n) k (norm2 n) x <= Formula.norm_Q n t ^ k * norm2 n x).

Definition prop_4_3_value := on_family (fun n t A => forall x k,
  expected n A (coordinates n) k (f n A) x <= (1 - Formula.mu n t / INR n) ^ k * f n A x).

(** Proposition 4.4, printed as 4.7: E|x|^2 and E f(x) after l epochs of RPCD. *)
Definition prop_4_4_distance := on_family (fun n t A => forall x l,
  expected n A (orders n) l (norm2 n) x <= Formula.norm_S n t ^ l * norm2 n x).

Definition prop_4_4_value := on_family (fun n t A => forall x l,
  expected n A (orders n) l (f n A) x <= Formula.norm_G n t ^ l * f n A x).

(** The derived forms are those that the paper prints. *)
Definition printed_forms := on_family (fun n t _ =>
  let N := INR n in let a := t / (N - 1) in let mu := 1 - a * (N - 1) in
  let h := ((1 + a) ^ n - 1) / a in let h2 := ((1 + a) ^ (2 * n) - 1) / (a * (a + 2)) in
  Formula.alpha n t = a /\ Formula.mu n t = mu /\ Formula.h n t = h /\
  Formula.gamma n t = ((1 + a) ^ n - a * N - 1) / (a * N * (N - 1)) /\
  Formula.rho_rpcd n t = 1 - mu / N * h /\
  Formula.norm_Q n t = 1 - 2 * mu / N + mu ^ 2 / N /\
  Formula.norm_S n t = 1 - 2 * mu / N * h + mu ^ 2 / N * h2 /\
  Formula.norm_G n t = 1 - mu / N * h2).

(** The paper says that the left side of (41) is positive. At n = 2 it can be negative. *)
Definition left_of_41 n t h0 h1 :=
  let q := Rmax (1 / 2 + 2 / 3 * t) ((h1 - 2 * (n - 1) * (1 - t)) / n) in
  let y := Rmax (1 - (1 - t) / n * ((1 - t) * h0 + t * h1)) (1 / exp 1) in
  - n * ln (1 - (1 - t) / n) * (1 - (1 - t) / n) * q - (- ln y * y).
Definition inequality_41_fails := exists t h0 h1, 0 < t < 1 /\
  filterlim (Formula.h 2) (at_right 0) (locally h0) /\
  filterlim (Formula.h 2) (at_left 1) (locally h1) /\ left_of_41 2 t h0 h1 < 0.

(** ** Every positive definite A *)

Definition on_all (Q : nat -> mat -> Prop) :=
  forall n A, (2 <= n)%nat -> positive_definite n A -> Q n A.
(** The smallest and the largest eigenvalue are such a mu and L. *)
Definition bounds n A mu L := 0 < mu /\ forall x, mu * norm2 n x <= form n A x <= L * norm2 n x.

(** (14): each epoch of RPCD lowers E f(x) by the factor 1 - μ/(1 + L)^2. *)
Definition oswald_zhou := on_all (fun n A => unit_diagonal n A ->
  forall mu L, bounds n A mu L -> forall x l,
  expected n A (orders n) l (f n A) x <= (1 - mu / (1 + L) ^ 2) ^ l * f n A x).

(** L <= trace A = n, which bounds that factor. *)
Definition largest_eigenvalue := on_all (fun n A => unit_diagonal n A ->
  forall mu L : R, is_eigenvalue n A mu -> is_eigenvalue n A L ->
  L <= sum n (fun i => A i i) /\ sum n (fun i => A i i) = INR n /\
  1 - mu / (1 + L) ^ 2 <= 1 - mu / (1 + INR n) ^ 2).

(** The first column of the cyclic map of P'AP is zero. *)
Definition ccd_pi_first_column := on_all (fun n A => forall p i, In p (orders n) -> index n i ->
  B_ccd n (mul n (transpose (P p)) (mul n A (P p))) i 1%nat = 0).

(** A B_RPCD = B_RPCD' A. *)
Definition rpcd_self_adjoint := on_all (fun n A =>
  equal n (mul n A (B_rpcd n A)) (mul n (transpose (B_rpcd n A)) A)).

(** |E x|^2 <= E|x|^2 for the iterates of RPCD and of RCD. *)
Definition jensen := on_all (fun n A => forall choices k x,
  choices = orders n \/ choices = coordinates n ->
  norm2 n (fun i => expected n A choices k (fun y => y i) x) <= expected n A choices k (norm2 n) x).

(** ρ(B)^l <= |B^l|. *)
Definition radius_is_tight := on_all (fun n A => forall B l,
  B = B_ccd n A \/ B = B_rpcd n A ->
  exists c, is_norm n (power n B l) c /\ forall z, is_eigenvalue n B z -> Cmod z ^ l <= c).

(** |B_RCD^k| = ρ(B_RCD)^k. *)
Definition rcd_worst_case := on_all (fun n A => unit_diagonal n A ->
  exists r, is_radius n (B_rcd n A) r /\ forall k, is_norm n (power n (B_rcd n A) k) (r ^ k)).

(** Scaling gives a unit diagonal, and conjugates each update. *)
Definition unit_scaling := on_all (fun n A =>
  let scaled i j := A i j / (sqrt (A i i) * sqrt (A j j)) in              (* D^(-1/2) A D^(-1/2) *)
  unit_diagonal n scaled /\ forall k, index n k ->
  equal n (fun i j => sqrt (A i i) * T n A [k] i j / sqrt (A j j))
          (fun i j => Id i j - Id i k * scaled k j)).

(** The hypotheses can be met, for every n and t. For those on Γ^(-1), H and s, see
    [gamma_inverse], [norm_g] and [speed_up]. *)
Definition hypotheses := on_family (fun n t A =>
  let mu := Formula.mu n t in let L := 1 + Formula.alpha n t in
  positive_definite n A /\ unit_diagonal n A /\ bounds n A mu L /\
  is_eigenvalue n A mu /\ is_eigenvalue n A L).
