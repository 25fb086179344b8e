(** The largest tCD that a sequential removal on OneMinMax can have, and a population that forces it. *)

From Coq Require Import Lia.
From TCD Require Import Statements.Claims.
From TCD Require Import Proofs.Basics Proofs.Survival Proofs.Lemma1 Proofs.OneMinMaxFacts Proofs.Gaps Proofs.Lemma11.

Local Open Scope nat_scope.

Lemma sorted_strictly {A} (le lt : A -> A -> Prop) L : StronglySorted le L -> NoDup L ->
  (forall x y, In x L -> In y L -> x <> y -> le x y -> lt x y) -> StronglySorted lt L.
Proof.
  induction 1 as [|a L _ IH Ha]; intros HL H; constructor; apply NoDup_cons_iff in HL as [Hnew HL].
  - auto using in_cons.
  - rewrite Forall_forall in *. intros y Hy. apply H; auto using in_eq, in_cons. congruence.
Qed.

(** If any three members of a falling sequence spread over more than s, each pair of steps falls by more than s. *)
Lemma pairs_of_gaps (g : nat -> nat) s odd : odd <= 1 -> forall pairs a L,
  StronglySorted (fun x y => g y < g x) (a :: L) ->
  (forall x y z, In x (a :: L) -> In y (a :: L) -> In z (a :: L) -> g x < g y < g z -> s < g z - g x) ->
  2 * pairs + odd <= length L -> pairs * (s + 1) + odd <= g a.
Proof.
  intros Hodd. induction pairs as [|pairs IH]; intros a L [HL Ha]%StronglySorted_inv Hspread Hlength.
  - destruct Ha; simpl in *; lia.
  - destruct L as [|b [|c L]]; try (simpl in Hlength; lia).
    apply StronglySorted_inv in HL as [HL Hb%Forall_inv]. apply Forall_inv in Ha.
    assert (s < g a - g c) by (apply (Hspread c b a); simpl; auto).
    enough (pairs * (s + 1) + odd <= g c) by lia. apply (IH c L HL); [|simpl in Hlength; lia].
    intros x y z Hx Hy Hz. apply Hspread; now do 2 right.
Qed.

Section Step.
  Context {n : nat} {R : list vector} {N : nat} {c : choices}.
  Hypotheses (Hn : 1 <= n) (Hstep : omm_step n R N c).
  Let Hc := step_choices _ _ _ _ Hstep.
  Let ones_of (x : nat) : nat := Z.to_nat (Qnum (objective 1 (value R x))).

  Lemma value_by_ones x : In x (rows R) -> ones_of x <= n /\ value R x = omm_value n (ones_of x).
  Proof. unfold ones_of. intros (k & Hk & ->)%(rows_on_omm Hstep). simpl. now rewrite Nat2Z.id. Qed.

  (** If a tCD above the span of s goes, more than N values are left, and any three spread over more than s. *)
  Lemma large_removal_needs_room s x d :
    In (x, d) (removed tcd Sequential 2 R N c) -> exceeds d (span n s) -> N / 2 * (s + 1) + N mod 2 <= n.
  Proof.
    intros (F & HF & [Hcrowded _ _ Hleast])%removed_goes Hlarge; [|assumption].
    rewrite (all_room Hstep) in Hcrowded. pose proof (stage_legal Hc HF) as Ho. set (o := sort c F) in *.
    destruct (proj1 Ho 1) as [Hperm Hsorted]; [lia|].
    assert (Hrow : forall y, In y (o 1) ->
              In y F /\ exceeds (tcd 2 R o y) (span n s) /\ ones_of y <= n /\ value R y = omm_value n (ones_of y)).
    { intros y Hy. rewrite <- Hperm in Hy. split; [assumption|].
      split; [apply (exceeds_at_most d), Hleast | apply value_by_ones, (stage_rows HF)]; assumption. }
    assert (Hpositive : forall e, exceeds e (span n s) -> exceeds e 0).
    { intros [q|]; [|easy]. rewrite !exceeds_finite. apply Qle_lt_trans, div_nonneg; [|apply rational_nonneg].
      now apply Qmult_le_0_compat, rational_nonneg. }
    assert (Hfalling : StronglySorted (fun y z => ones_of z < ones_of y) (o 1)).
    { apply (sorted_strictly _ _ _ Hsorted); [rewrite <- Hperm; apply (stage_NoDup HF)|].
      intros y z (Hy & ? & _ & Ey)%Hrow (Hz & ? & _ & Ez)%Hrow Hne. rewrite Ey, Ez. intros Hle%rational_le.
      enough (ones_of y <> ones_of z) by lia. intros E. apply Hne, (positive_unique Ho); auto.
      rewrite Ey, Ez, E. apply same_refl. }
    rewrite Hperm in Hcrowded. destruct (o 1) as [|a L]; [inversion Hcrowded|].
    transitivity (ones_of a); [|apply Hrow; now left].
    pose proof (Nat.div_mod_eq N 2). pose proof (Nat.mod_upper_bound N 2).
    apply pairs_of_gaps with L; [lia | assumption | | cbn [length] in Hcrowded; lia].
    intros u v w (Hu & _ & _ & Eu)%Hrow (Hv & Hexceeds & _ & Ev)%Hrow (Hw & _ & Hwn & Ew)%Hrow Horder.
    apply Nat.nle_gt. rewrite <- (span_le n) by assumption. apply Qlt_not_le, exceeds_finite.
    apply (exceeds_at_most _ _ _ Hexceeds).
    apply (tcd_within_gap Ho (stage_on_omm Hstep F HF) (stage_has_extremes Hstep F HF) v _ (ones_of v)); auto.
    - rewrite <- Eu. now apply in_map.
    - rewrite <- Ew. now apply in_map.
  Qed.

  (** If any three values spread over at least s, no value is lost unless a tCD of at least the span of s goes. *)
  Lemma loss_needs_large_removal s F :
    (forall j k l, In (omm_value n j) R -> In (omm_value n k) R -> In (omm_value n l) R -> j < k < l -> s <= l - j) ->
    stage tcd Sequential 2 R N c F ->
    (forall k, In (omm_value n k) R -> In (omm_value n k) (map (value R) F)) \/
    exists x d, In (x, d) (removed tcd Sequential 2 R N c) /\ at_most (Finite (span n s)) d = true.
  Proof.
    intros Hspread. induction 1 as [|F x d HF [IH|IH] Hremoved Hgoes]; [| |now right].
    { left. now rewrite (first_values Hstep). }
    destruct (removal_effect Hstep F x d HF (stage_has_extremes Hstep F HF) Hgoes)
      as (k & q & -> & _ & Hk & Hothers & [Hstays|(j & l & Horder & _ & Hj & Hl & Hq)]).
    - left. intros i Hi. destruct (Nat.eq_dec i k) as [->|]; auto.
    - right. exists x, (Finite q). split; [assumption|]. apply at_most_finite. eapply Qle_trans; [|apply Hq].
      assert (HR : incl (map (value R) F) R) by (rewrite <- values_of_rows; apply incl_map, (stage_rows HF)).
      apply span_le, (Hspread j k l); auto.
  Qed.
End Step.

Section Witness.
  Variables n N s : nat.
  Hypotheses (HN : 2 <= N) (Hs : 2 <= s) (Hroom : N / 2 * s + N mod 2 <= n).

  (** The gaps are 1, s - 1, 1, s - 1, ..., and the last one takes what remains. *)
  Let ladder (i : nat) : nat := i / 2 * s + i mod 2.
  Let rung (i : nat) : nat := if i <? N then ladder i else n.
  Definition forcing : list vector := map (fun i => omm_value n (rung i)) (seq 0 (2 * N)).

  Lemma ladder_rises i j : (i < j -> ladder i < ladder j) /\ (i + 2 <= j -> ladder i + s <= ladder j).
  Proof.
    unfold ladder. generalize (Nat.div_mod_eq i 2) (Nat.mod_upper_bound i 2).
    generalize (Nat.div_mod_eq j 2) (Nat.mod_upper_bound j 2).
    generalize (i / 2) (i mod 2) (j / 2) (j mod 2). intros a b a' b' ? ? ? ?.
    assert (a' < a \/ a' = a \/ a' = a + 1 \/ a + 2 <= a') as [|[->|[->|]]] by lia; try lia. nia.
  Qed.

  Lemma rung_rises i j : i < N -> (i < j -> rung i < rung j) /\ (i + 2 <= j -> i + 2 <= N -> rung i + s <= rung j).
  Proof.
    intros Hi. unfold rung. generalize (ladder_rises i j) (ladder_rises i N). fold (ladder N) in Hroom.
    destruct (Nat.ltb_spec i N), (Nat.ltb_spec j N); lia.
  Qed.

  Lemma rung_top i : N <= i -> rung i = n.
  Proof. intros Hi. unfold rung. destruct (Nat.ltb_spec i N); lia. Qed.

  Lemma rung_bounded i : rung i <= n.
  Proof. generalize (rung_top i) (rung_top N) (rung_rises i N). lia. Qed.

  Lemma rung_order i j : rung i < rung j -> i < j /\ i < N.
  Proof.
    generalize (rung_top i) (rung_top j) (rung_bounded j) (rung_bounded i) (rung_rises j i).
    destruct (Nat.eq_dec i j) as [->|]; lia.
  Qed.

  Lemma rung_in_forcing i : i <= N -> In (omm_value n (rung i)) forcing.
  Proof. intros Hi. apply (in_map (fun i => omm_value n (rung i))), in_seq0. lia. Qed.

  Lemma forcing_allowed : (Forall (omm n) forcing /\ has_extremes n forcing) /\ length forcing = 2 * N.
  Proof.
    repeat split.
    - apply Forall_map, Forall_forall. intros i _. exists (rung i). auto using rung_bounded.
    - replace 0 with (rung 0) by (unfold rung; destruct (Nat.ltb_spec 0 N); [reflexivity | lia]).
      apply rung_in_forcing. lia.
    - rewrite <- (rung_top N) at 2 by lia. now apply rung_in_forcing.
    - unfold forcing. now rewrite map_length, seq_length.
  Qed.

  Lemma forcing_spread j k l : In (omm_value n j) forcing -> In (omm_value n k) forcing -> In (omm_value n l) forcing ->
    j < k < l -> s <= l - j.
  Proof.
    intros (a & <-%omm_value_injective & _)%in_map_iff (b & <-%omm_value_injective & _)%in_map_iff
           (c & <-%omm_value_injective & _)%in_map_iff [Hab%rung_order Hbc%rung_order].
    generalize (rung_rises a c). lia.
  Qed.

  Lemma forcing_has_many_values (P : list vector) :
    (forall k, In (omm_value n k) forcing -> In (omm_value n k) P) -> N < length P.
  Proof.
    intros HP. set (g := fun i => omm_value n (rung i)). unfold lt.
    rewrite <- (seq_length (S N) 0), <- (map_length g). apply NoDup_incl_length.
    - apply (NoDup_nth _ (g 0)). rewrite map_length, seq_length. intros i j Hi Hj. rewrite !map_nth, !seq_nth by easy.
      intros E%omm_value_injective. simpl in E. generalize (rung_rises i j) (rung_rises j i). lia.
    - intros v (i & <- & Hi%in_seq0)%in_map_iff. apply HP, rung_in_forcing. lia.
  Qed.

  Lemma forcing_forces c : 1 <= n -> admissible 2 forcing c ->
    exists x d, In (x, d) (removed tcd Sequential 2 forcing N c) /\ at_most (Finite (span n s)) d = true.
  Proof.
    intros Hn Hc. destruct forcing_allowed as [[Hvalues Hextremes] Hlength].
    assert (Hstep : omm_step n forcing N c) by (split; auto; lia).
    destruct (whole_loop tcd Sequential 2 forcing N c Hc) as (Hlast & Hfew & _).
    destruct (loss_needs_large_removal Hn Hstep s _ forcing_spread Hlast) as [Hall|]; [|assumption].
    apply forcing_has_many_values in Hall. rewrite map_length in Hall. lia.
  Qed.
End Witness.

Lemma removal_needs_rows crowding how m R N c entry : In entry (removed crowding how m R N c) -> N <= length R.
Proof.
  destruct (earlier_and_critical m R N) as (Hdistinct & Hrows & _).
  apply NoDup_incl_length in Hrows; [|assumption]. unfold rows in Hrows. rewrite app_length, seq_length in Hrows.
  unfold removed. destruct (_ - N) eqn:E; [intros [] | lia].
Qed.

Theorem lemma_11_sharp_holds : lemma_11_sharp.
Proof.
  intros n N HN bound allowed. assert (Hn : 1 <= n) by lia. set (s := (n - N mod 2) / (N / 2)) in *.
  assert (Hs : 2 <= s /\ N / 2 * s + N mod 2 <= n < N / 2 * (s + 1) + N mod 2).
  { generalize (Nat.div_mod_eq N 2) (Nat.mod_upper_bound N 2).
    generalize (Nat.div_mod_eq (n - N mod 2) (N / 2)) (Nat.mod_upper_bound (n - N mod 2) (N / 2)). fold s.
    generalize ((n - N mod 2) mod (N / 2)) (N / 2) (N mod 2). clearbody s. clear - HN. intros. split; [nia | lia]. }
  assert (Ebound : (bound == span n s)%Q) by (unfold bound, span, rational; now rewrite Nat2Z.inj_mul, inject_Z_mult).
  assert (Hupper : forall R c x d, allowed R -> admissible 2 R c ->
            In (x, d) (removed tcd Sequential 2 R N c) -> ~ exceeds d bound).
  { intros R c x d [Hvalues Hextremes] Hc Hremoved Hlarge.
    assert (Hstep : omm_step n R N c) by (apply removal_needs_rows in Hremoved; split; auto; lia).
    enough (N / 2 * (s + 1) + N mod 2 <= n) by lia. apply (large_removal_needs_room Hn Hstep s x d Hremoved).
    destruct d; [|reflexivity]. rewrite exceeds_finite in *. now rewrite <- Ebound. }
  split; [assumption|]. exists (forcing n N s). destruct (forcing_allowed n N s) as [Hallowed Hlength]; try lia.
  split; [assumption|]. split; [assumption|]. intros c Hc.
  destruct (forcing_forces n N s) with c as (x & d & Hremoved & Hlarge); try lia; [assumption|].
  exists x, d. repeat split; [assumption | apply not_exceeds; eauto |].
  eapply at_most_trans; [|apply Hlarge]. apply at_most_finite. rewrite Ebound. apply Qle_refl.
Qed.
