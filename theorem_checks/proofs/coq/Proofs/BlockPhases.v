(** Phases in which all blocks of a string move to their targets at the same time. *)

From Coq Require Import Lia.
From TCD Require Import Statements.Runtime Proofs.Basics Proofs.Powers Proofs.Strings Proofs.Mutation.
From TCD Require Import Proofs.Generation Proofs.Descent.

Local Open Scope nat_scope.

Definition pair_as_good (p q : nat * nat) : Prop := fst q <= fst p /\ snd q <= snd p.

Lemma blocks_of count b : forall x, length x = count * b ->
  length (blocks count b x) = count /\ Forall (fun y => length y = b) (blocks count b x).
Proof.
  induction count as [|count IH]; intros x Hx; simpl; [easy|].
  destruct (IH (skipn b x)) as [-> ?]; [rewrite skipn_length; lia|].
  split; [trivial|]. constructor; trivial. rewrite firstn_length. lia.
Qed.

Lemma as_vector_dominates (f g : bits -> nat * nat) b count : forall y x,
  weakly_dominates (2 * count) (as_vector (map f (blocks count b y))) (as_vector (map g (blocks count b x))) = true <->
  Forall2 (fun v u => pair_as_good (f v) (g u)) (blocks count b y) (blocks count b x).
Proof.
  induction count as [|count IH]; intros y x; [split; constructor|]. specialize (IH (skipn b y) (skipn b x)).
  rewrite weakly_dominates_iff in *. cbn [blocks map as_vector flat_map]. unfold pair_as_good in *. split.
  - intros H. constructor; [|apply IH; intros i Hi; specialize (H (S (S i)) ltac:(lia))];
      destruct (f (firstn b y)), (g (firstn b x)); [|exact H].
    split; apply rational_le; [apply (H 0)|apply (H 1)]; lia.
  - inversion_clear 1 as [|? ? ? ? first rest]. destruct (f (firstn b y)), (g (firstn b x)).
    intros [|[|i]] Hi; try now apply rational_le. apply IH; trivial. lia.
Qed.

Lemma Forall2_with_lengths {X} (R R' : X -> bits -> Prop) b xs ys :
  Forall2 R xs ys -> Forall (fun y => length y = b) ys ->
  (forall x y, In x xs -> length y = b -> R x y -> R' x y) -> Forall2 R' xs ys.
Proof. induction 1; inversion_clear 1; constructor; auto using in_eq, in_cons. Qed.

Lemma Forall2_swap {X Y} (R : X -> Y -> Prop) xs ys : Forall2 R xs ys -> Forall2 (fun y x => R x y) ys xs.
Proof. induction 1; auto. Qed.

(** A string is a head and then count blocks of b bits. Among strings whose head is all ones, dominance goes by
    blocks. *)
Record layout := { head : nat; count : nat; block_bits : nat; block_value : bits -> nat * nat }.

Section Layout.
  Variables (B : benchmark) (Y : layout).
  Local Notation b := (block_bits Y).
  Definition full (x : bits) : Prop := ones (firstn (head Y) x) = head Y.
  Definition parts (x : bits) : list bits := blocks (count Y) b (skipn (head Y) x).
  Definition block_as_good (v u : bits) : Prop := pair_as_good (block_value Y v) (block_value Y u).

  Record laid_out : Prop := {
    all_bits : bit_count B = head Y + count Y * b;
    splits : forall x y, length x = bit_count B -> length y = bit_count B -> full x -> as_good B y x ->
      full y /\ Forall2 block_as_good (parts y) (parts x);
    joins : forall x y, length x = bit_count B -> length y = bit_count B -> full y ->
      Forall2 block_as_good (parts y) (parts x) -> as_good B y x }.

  (** For each way to give every block one of the letters, some member has blocks that all fit their letters. *)
  Definition fits_all (letters : list nat) (fits : nat -> bits -> Prop) (P : list bits) : Prop :=
    forall word, In word (words letters (count Y)) -> exists x, In x P /\ full x /\ Forall2 fits word (parts x).
End Layout.

Definition plain (block : bits -> nat * nat) (count b : nat) : layout := Build_layout 0 count b block.

Lemma blockwise_laid_out block count b : laid_out (blockwise block count b) (plain block count b).
Proof.
  split; [reflexivity|intros x y _ _ _; split; [easy|]|intros x y _ _ _]; now apply (as_vector_dominates block block).
Qed.

Section Phases.
  Context {B : benchmark} {Y : layout} (HY : laid_out B Y) {A : algorithm}.
  Local Notation b := (block_bits Y).
  Local Notation n := (bit_count B).
  Implicit Types (letters : list nat) (fits : nat -> bits -> Prop) (P : list bits).

  Lemma parts_of x : length x = n -> length (parts Y x) = count Y /\ Forall (fun y => length y = b) (parts Y x).
  Proof. intros Hx. apply blocks_of. rewrite skipn_length, Hx, (all_bits _ _ HY). lia. Qed.

  Lemma fits_any {X} letters fits (suits : X -> bits -> Prop) xs P : is_population B A P -> fits_all Y letters fits P ->
    length xs = count Y ->
      (forall x, In x xs -> exists a, In a letters /\ forall y, length y = b -> fits a y -> suits x y) ->
    exists x, In x P /\ full Y x /\ Forall2 suits xs (parts Y x).
  Proof.
    intros HP all Hlength choice.
    assert (exists word, In word (words letters (length xs)) /\
      forall ys, Forall (fun y => length y = b) ys -> Forall2 fits word ys -> Forall2 suits xs ys)
        as (word & Hword & enough).
    { clear Hlength. induction xs as [|x xs IH]; [exists []; split; [now left|now inversion 2]|].
      destruct IH as (word & Hword & IH); [auto using in_cons|]. destruct (choice x (in_eq _ _)) as (a & Ha & Hx).
      exists (a :: word). split; [apply in_flat_map; eauto using in_map|]. intros ys lengths H. inversion H; subst.
      inversion_clear lengths. auto. }
    rewrite Hlength in Hword. destruct (all word Hword) as (x & Hx & Hfull & Hfits). exists x.
    repeat split; trivial. apply enough; trivial. now apply parts_of, (member_length _ HP).
  Qed.

  Lemma fits_next letters fits letters' (fits' : nat -> bits -> Prop) P :
    (forall a', In a' letters' -> exists a, In a letters /\ forall y, length y = b -> fits a y -> fits' a' y) ->
    is_population B A P -> fits_all Y letters fits P -> fits_all Y letters' fits' P.
  Proof. intros choice HP all word [Hlength inside]%in_words. apply (fits_any letters fits); auto. Qed.

  Lemma fits_at_first letters (fits : nat -> bits -> Prop) P : (forall a y, In a letters -> length y = b -> fits a y) ->
    is_population B A P -> (exists x, In x P /\ full Y x) -> fits_all Y letters fits P.
  Proof.
    intros always HP (x & Hx & Hfull) word [Hlength inside]%in_words. exists x. repeat split; trivial.
    destruct (parts_of x (member_length _ HP Hx)) as [E lengths]. rewrite <- E in Hlength. clear E.
    revert word Hlength inside.
    induction lengths; intros [|a word] [=]; [constructor|]. intros []%incl_cons_inv. auto.
  Qed.

  Lemma fits_cover letters fits P :
    (forall u, length u = b -> exists a, In a letters /\ forall y, length y = b -> fits a y -> block_as_good Y y u) ->
    is_population B A P -> fits_all Y letters fits P -> covered B P.
  Proof.
    intros choice HP all x Hx. destruct (parts_of x Hx) as [Hlength lengths]. rewrite Forall_forall in lengths.
    destruct (fits_any letters fits (fun u y => block_as_good Y y u) (parts Y x) P) as (y & Hy & Hfull & good); auto.
    exists y. split; [trivial|].
    apply (joins _ _ HY); trivial; [now apply (member_length _ HP)|now apply Forall2_swap in good].
  Qed.

  Section Scores.
    (** A block's score for a letter is at most cap at first. One above count times cap is out of the race. *)
    Variables (letters : list nat) (score : nat -> bits -> nat) (cap w : nat).
    Let top := count Y * cap.
    Hypothesis monotone : forall a u v, In a letters -> length u = b -> length v = b -> score a u <= top ->
      block_as_good Y v u -> score a v <= score a u.
    Hypothesis pulled : forall a u, In a letters -> length u = b -> score a u <= top ->
      pulls n u (fun v => score a u - score a v) w (score a u).

    Fixpoint total_score (word : list nat) (ys : list bits) : nat :=
      match word, ys with a :: word, y :: ys => score a y + total_score word ys | _, _ => 0 end.

    Lemma total_monotone vs us : Forall2 (block_as_good Y) vs us -> forall word, incl word letters ->
      Forall (fun y => length y = b) us -> Forall (fun y => length y = b) vs -> total_score word us <= top ->
      total_score word vs <= total_score word us.
    Proof.
      induction 1 as [|v u vs us good _ IH]; intros [|a word]; try easy. intros [Ha inside]%incl_cons_inv.
      do 2 inversion_clear 1. simpl. intros small. apply Nat.add_le_mono; [apply monotone|apply IH]; trivial; lia.
    Qed.

    Lemma total_pulled word : forall x, incl word letters -> length x = length word * b ->
      let total x := total_score word (blocks (length word) b x) in total x <= top ->
        pulls n x (fun y => total x - total y) w (total x).
    Proof.
      induction word as [|a word IH]; intros x; [intros; apply pulls_nothing|]. intros [Ha inside]%incl_cons_inv.
      simpl. intros (u & z & -> & Hu & Hz)%cut. rewrite firstn_exact, skipn_exact by trivial. intros small.
      eapply pulls_app; [apply (pulled a)|apply IH|..]; trivial; try lia; intros; cbv beta;
        rewrite firstn_exact, skipn_exact by congruence; lia.
    Qed.

    Lemma total_at_most word ys :
      Forall2 (fun a y => score a y <= cap) word ys -> total_score word ys <= length word * cap.
    Proof. induction 1; simpl; lia. Qed.

    Lemma total_zero word :
      forall ys, length ys = length word -> total_score word ys = 0 -> Forall2 (fun a y => score a y = 0) word ys.
    Proof. induction word as [|a word IH]; intros [|y ys] [=]; simpl; constructor; [|apply IH]; lia. Qed.

    Theorem blocks_lead bits_of_letter bits_of_top : keeps_values B A -> 1 <= w ->
      length letters <= 2 ^ bits_of_letter -> top <= 2 ^ bits_of_top ->
      leads B A (fits_all Y letters (fun a y => score a y <= cap)) (fits_all Y letters (fun a y => score a y = 0))
        (3 * w * (bits_of_letter * count Y + bits_of_top + 1)).
    Proof.
      intros Hkeeps Hw few small.
      set (whole word x :=
        if Nat.eq_dec (ones (firstn (head Y) x)) (head Y) then total_score word (parts Y x) else S top).
      assert (racing : forall word x, whole word x <= top -> full Y x).
      { intros word x. unfold whole. destruct Nat.eq_dec; trivial. lia. }
      assert (if_full : forall word x, full Y x -> whole word x = total_score word (parts Y x)).
      { intros word x. unfold whole. now destruct Nat.eq_dec. }
      eapply leads_weaken; [apply (pulled_to_targets (words letters (count Y)) whole top w); trivial|reflexivity|..].
      - rewrite words_length, Nat.pow_add_r, Nat.pow_mul_r. auto using Nat.mul_le_mono, Nat.pow_le_mono_l.
      - intros word x y [_ inside]%in_words Hx Hy Htop good. pose proof (racing _ _ Htop) as Hfull.
        destruct (splits _ _ HY x y) as [Hfull' goods]; trivial. rewrite !if_full in * by trivial.
        apply total_monotone; trivial; now apply parts_of.
      - intros word x [Hlength inside]%in_words Hx Htop. pose proof (racing _ _ Htop) as Hfull.
        rewrite if_full in * by trivial.
        rewrite (all_bits _ _ HY) in Hx. apply cut in Hx as (u & z & -> & Hu & Hz). unfold full, parts in *.
        rewrite firstn_exact, skipn_exact, <- Hlength in * by trivial.
        eapply (pulls_app _ _ _ _ (fun _ => 0) _ _ 0); [apply pulls_nothing|now apply total_pulled|..]; intros; try lia;
          rewrite if_full; rewrite ?firstn_exact, ?skipn_exact by trivial; lia.
      - intros P HP all word Hword. destruct (all word Hword) as (x & Hx & Hfull & fits%total_at_most). exists x.
        apply in_words in Hword as [Hlength _]. rewrite Hlength in fits. now rewrite if_full.
      - intros P HP all word Hword. destruct (all word Hword) as (x & Hx & zero). exists x.
        assert (Hfull : full Y x) by (apply (racing word); lia). rewrite if_full in zero by trivial.
        repeat split; trivial.
        apply total_zero; [|lia]. apply in_words in Hword as [-> _]. now apply parts_of, (member_length _ HP).
    Qed.
  End Scores.
End Phases.
