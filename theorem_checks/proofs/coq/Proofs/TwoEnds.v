(** What LOTZ and DLTB share: ones grow from the left and zeros from the right, in units of k bits. *)

From Coq Require Import Lia.
From TCD Require Import Statements.Runtime Proofs.Basics Proofs.Powers Proofs.Strings Proofs.Mutation.
From TCD Require Import Proofs.Generation Proofs.Descent Proofs.BlockPhases.

Local Open Scope nat_scope.

Lemma mirrored_app x y : mirrored (x ++ y) = mirrored y ++ mirrored x.
Proof. unfold mirrored. now rewrite map_app, rev_app_distr. Qed.

Lemma mirrored_length x : length (mirrored x) = length x.
Proof. unfold mirrored. now rewrite rev_length, map_length. Qed.

Lemma mirrored_twice x : mirrored (mirrored x) = x.
Proof. unfold mirrored. rewrite map_rev, rev_involutive, map_map, (map_ext _ _ negb_involutive). apply map_id. Qed.

Lemma mirrored_repeat side k : mirrored (repeat side k) = repeat (negb side) k.
Proof. induction k as [|k IH]; [trivial|]. simpl. rewrite (repeat_cons k side), mirrored_app, IH. reflexivity. Qed.

Lemma leading_ones_app u v :
  leading_ones u <= length u /\
    leading_ones (u ++ v) = leading_ones u + if leading_ones u =? length u then leading_ones v else 0.
Proof. induction u as [|[|] u IH]; simpl; lia. Qed.

Lemma leading_ones_repeat k : leading_ones (repeat true k) = k.
Proof. induction k; simpl; congruence. Qed.

Lemma starts_with_ones u v : length u <= leading_ones (u ++ v) -> u = repeat true (length u).
Proof. induction u as [|[|] u IH]; simpl; intros H; [trivial|f_equal; apply IH|]; lia. Qed.

Lemma both_ends y : leading_ones y + leading_ones (mirrored y) <= length y.
Proof.
  assert (few : forall x, leading_ones x <= ones x) by (unfold ones; induction x as [|[|] x IH]; simpl; lia).
  enough (ones y + ones (mirrored y) = length y) by (pose proof (few y); pose proof (few (mirrored y)); lia).
  induction y as [|a y IH]; [trivial|]. change (a :: y) with ([a] ++ y). rewrite mirrored_app, !ones_app.
  destruct a; cbn [length app];
    [change (ones [true]) with 1; change (ones (mirrored [true])) with 0|change (ones [false]) with 0;
      change (ones (mirrored [false])) with 1]; lia.
Qed.

(** With one block and a first objective of at most n, the width is at most n + 1. *)
Lemma width_by_first block n N :
  (forall y, fst (block y) <= length y) -> n + 1 <= N -> at_least_the_width (blockwise block 1 n) N.
Proof.
  intros small HN. apply (width_by_keys _ (fun x => fst (block (firstn n x))) (seq 0 (n + 1)));
    [now rewrite seq_length| |].
  - intros x _. apply in_seq0. specialize (small (firstn n x)). rewrite firstn_length in small. lia.
  - intros x y _ _ E. destruct (Nat.le_ge_cases (snd (block (firstn n y))) (snd (block (firstn n x)))); [left|right];
      apply (as_vector_dominates block block n 1); repeat constructor; lia.
Qed.

Section TwoEnds.
  Variables (k units count : nat) (measure : bits -> nat).
  Let b := k * units.
  Let block (y : bits) := (measure y, measure (mirrored y)).
  Let B := blockwise block count b.

  (** The number of leading units that are all ones. *)
  Definition lead (y : bits) : nat := leading_ones y / k.
  Hypothesis Hk : 1 <= k.

  Lemma lead_iff j y : j <= lead y <-> k * j <= leading_ones y.
  Proof.
    unfold lead. pose proof (Nat.div_mod (leading_ones y) k). pose proof (Nat.mod_upper_bound (leading_ones y) k). nia.
  Qed.

  Lemma both_leads y : length y = b -> lead y + lead (mirrored y) <= units.
  Proof.
    intros Hy. pose proof (both_ends y). pose proof (proj1 (lead_iff _ y) (le_n _)).
    pose proof (proj1 (lead_iff _ (mirrored y)) (le_n _)). nia.
  Qed.

  Let lack (left right : nat) (y : bits) : nat := (left - lead y) + (right - lead (mirrored y)).

  (** Writing ones into the first unit that is not all ones keeps the zeros that are wanted. *)
  Lemma extend left right y : length y = k * (left + right) -> lead y < left ->
    exists u old new v, y = u ++ old ++ v /\ length old = k /\ length new = k /\
      lack left right (u ++ new ++ v) < lack left right y.
  Proof.
    intros Hy short. pose proof (proj1 (lead_iff _ y) (le_n _)) as ahead. remember (lead y) as c eqn:Hc.
    destruct (cut y (k * c) (k + k * (left + right - S c))) as (u & z & -> & Hu & (old & v & -> & Hold & Hv)%cut);
      [nia|].
    exists u, old, (repeat true k), v. repeat split; auto using repeat_length. unfold lack. rewrite <- Hc.
    assert (S c <= lead (u ++ repeat true k ++ v)).
    { apply lead_iff. rewrite (starts_with_ones u (old ++ v)), Hu, app_assoc, <- repeat_app by lia.
      rewrite (proj2 (leading_ones_app _ _)), leading_ones_repeat. lia. }
    set (kept := Nat.min right (lead (mirrored (u ++ old ++ v)))).
    enough (kept <= lead (mirrored (u ++ repeat true k ++ v))) by lia.
    assert (room : k * kept <= length (mirrored v)) by (rewrite mirrored_length, Hv; apply Nat.mul_le_mono_l; lia).
    generalize (Nat.le_min_r _ _ : kept <= _).
    rewrite !lead_iff, !mirrored_app, <- !app_assoc, !(proj2 (leading_ones_app (mirrored v) _)).
    destruct (Nat.eqb_spec (leading_ones (mirrored v)) (length (mirrored v))); lia.
  Qed.

  Lemma improve left right y : length y = k * (left + right) -> 0 < lack left right y ->
    exists u old new v, y = u ++ old ++ v /\ length old = k /\ length new = k /\
      lack left right (u ++ new ++ v) < lack left right y.
  Proof.
    intros Hy lacking. destruct (le_lt_dec left (lead y)); [|now apply extend]. unfold lack in lacking.
    destruct (extend right left (mirrored y)) as (u & old & new & v & E & Hold & Hnew & better);
      [rewrite mirrored_length; lia|lia|].
    exists (mirrored v), (mirrored old), (mirrored new), (mirrored u).
    rewrite !mirrored_length, !app_assoc, <- !mirrored_app, <- E.
    unfold lack in *. rewrite !mirrored_twice in *. repeat split; trivial. lia.
  Qed.

  Definition staircase (j : nat) : bits := repeat true (k * j) ++ repeat false (k * (units - j)).

  Lemma nothing_lacks j y : length y = b -> j <= units -> lack j (units - j) y = 0 -> y = staircase j.
  Proof.
    intros Hy Hj none. unfold lack in none.
    assert (j <= lead y /\ units - j <= lead (mirrored y)) as [left%lead_iff right%lead_iff] by lia.
    destruct (cut y (k * j) (k * (units - j))) as (u & v & -> & Hu & Hv); [nia|]. unfold staircase.
    rewrite <- Hu, <- Hv in *.
    rewrite mirrored_app, <- (mirrored_length v) in right. apply starts_with_ones in left, right. f_equal; trivial.
    apply (f_equal mirrored) in right. now rewrite mirrored_twice, mirrored_repeat, mirrored_length in right.
  Qed.

  Hypothesis orders_alike : forall x y, measure x <= measure y -> lead x <= lead y.
  Hypothesis staircase_is_best : forall y j i, length y = k * j + k * i -> lead y <= j ->
    measure y <= measure (repeat true (k * j) ++ repeat false (k * i)).

  Theorem two_ends_lead A : keeps_values B A ->
    leads B A (fun P => exists x, In x P) (covered B) (6 * (count * b) ^ k * (lg b * count + lg count + b + 1)).
  Proof.
    intros Hkeeps. pose proof (has_bits (is_sound Hkeeps)) as Hn. simpl in Hn.
    pose proof (blockwise_laid_out block count b) as HY.
    assert (Hunits : units <= b) by nia. assert (1 <= (count * b) ^ k) by (apply Nat.neq_0_lt_0, Nat.pow_nonzero; lia).
    eapply leads_weaken;
      [apply (blocks_lead HY (seq 0 (S units)) (fun j y => doubling (lack j (units - j) y)) (2 ^ b)
        (2 * (count * b) ^ k)) with
         (bits_of_letter := lg b) (bits_of_top := lg count + b); trivial|cbn [plain BlockPhases.count]; lia|..];
           cbn [plain block_bits BlockPhases.count].
    - intros j u v _ _ _ _ [left%orders_alike right%orders_alike]. apply doubling_le. unfold lack. lia.
    - intros j y Hj%in_seq0 Hy _.
      destruct (Nat.eq_0_gt_0_cases (lack j (units - j) y)) as [->|lacking]; [apply pulls_nothing|].
      destruct (improve j (units - j) y) as (u & old & new & v & -> & Hold & Hnew & better%doubling_gain); trivial;
        [nia|].
      apply (pulls_rewrite _ Hn u old new); [congruence|]. rewrite Hold. nia.
    - lia.
    - rewrite seq_length. pose proof (below_lg b). lia.
    - rewrite Nat.pow_add_r. apply Nat.mul_le_mono_r, Nat.lt_le_incl, below_lg.
    - intros P HP [x Hx]. apply (fits_at_first HY (A := A)); trivial; [|now exists x]. intros j y Hj%in_seq0 _.
      apply doubling_bound. unfold lack. lia.
    - intros P. apply (fits_cover HY). intros u Hu. pose proof (both_leads u Hu). simpl in Hu. exists (lead u).
      split; [apply in_seq0; lia|].
      intros y Hy ->%doubling_zero%nothing_lacks; trivial; [|lia]. unfold staircase.
      split; simpl; [apply staircase_is_best; nia|].
      rewrite mirrored_app, !mirrored_repeat. apply staircase_is_best; [rewrite mirrored_length; nia|lia].
  Qed.
End TwoEnds.
