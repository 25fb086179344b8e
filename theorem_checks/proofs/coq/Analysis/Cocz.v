(** COCZ: the shared half fills with ones, and the rest is as on OneMinMax. *)

From Coq Require Import Lia.
From TCD Require Import Statements.Runtime Proofs.Basics Proofs.Powers Proofs.Strings Proofs.Mutation.
From TCD Require Import Proofs.Generation Proofs.Descent Proofs.BlockPhases Analysis.Omm.

Local Open Scope nat_scope.

Section Cocz.
  Variables count b : nat.
  Hypotheses (Hcount : 1 <= count) (Hb : 1 <= b).
  Let B := cocz count b.
  Let n := 2 * count * b.
  Let Y := Build_layout (count * b) count b (fun y => (ones y, b - ones y)).
  Let shared (x : bits) : nat := ones (firstn (count * b) x).

  Lemma shared_at_most x : shared x <= count * b.
  Proof. apply (Nat.le_trans _ _ _ (ones_at_most _)), firstn_le_length. Qed.

  Lemma cocz_parts x : length x = n -> Forall (fun y => length y = b) (parts Y x).
  Proof. intros Hx. apply blocks_of. simpl. rewrite skipn_length. lia. Qed.

  Lemma cocz_as_good y x : as_good B y x <-> Forall2 (fun v u =>
    pair_as_good (shared y + ones v, shared y + (b - ones v)) (shared x + ones u,
      shared x + (b - ones u))) (parts Y y) (parts Y x).
  Proof. apply as_vector_dominates. Qed.

  (** The two objectives of a block sum to 2 shared + b. *)
  Lemma shared_never_falls y x : length x = n -> length y = n -> as_good B y x -> shared x <= shared y.
  Proof.
    intros Hx%cocz_parts Hy%cocz_parts good%cocz_as_good.
    assert (some : parts Y x <> []) by (unfold parts; simpl; now destruct count).
    destruct good as [|v u ? ? []]; [easy|]. apply Forall_inv in Hx, Hy. pose proof (ones_at_most u).
    pose proof (ones_at_most v).
    simpl in *. lia.
  Qed.

  Lemma cocz_laid_out : laid_out B Y.
  Proof.
    split; [simpl; lia|intros x y Hx Hy Hfull good|intros x y Hx Hy Hfull good]; unfold full in *; simpl in Hfull.
    - pose proof (shared_never_falls y x Hx Hy good). pose proof (shared_at_most y). fold (shared x) in Hfull.
      split; [change (shared y = count * b); lia|]. apply cocz_as_good in good.
      apply (Forall2_with_lengths _ _ b _ _ good (cocz_parts x Hx)). intros v u _ _ []. split; simpl in *; lia.
    - pose proof (shared_at_most x). fold (shared y) in Hfull. apply cocz_as_good.
      apply (Forall2_with_lengths _ _ b _ _ good (cocz_parts x Hx)). intros v u _ _ []. split; simpl in *; lia.
  Qed.

  Lemma cocz_lead A :
    keeps_values B A -> leads B A (fun P => exists x, In x P) (covered B) (3 * n * (lg n + 1) + omm_time n count b).
  Proof.
    intros Hkeeps. pose proof (below_lg n). assert (Hn : 1 <= n) by nia.
    apply (leads_then (middle := fun P => exists x, In x P /\ full Y x)).
    - eapply leads_weaken;
        [apply (pulled_to_targets [tt] (fun _ x => count * b - shared x) (count * b) n (lg n)); trivial|trivial|..].
      + simpl length. lia.
      + intros _ x y _ Hx Hy _ good%shared_never_falls; trivial. lia.
      + intros _ x _ Hx _. destruct (cut x (count * b) (count * b)) as (u & z & -> & Hu & Hz); [simpl in Hx; lia|].
        rewrite <- (Nat.add_0_r (count * b - shared (u ++ z))) at 1. pose proof (tally_ones u). unfold shared.
        apply (pulls_app _ _ _ _ (fun y => count * b - ones u - (count * b - ones y)) (fun _ => 0));
          intros; rewrite ?firstn_exact by congruence; try lia; [|apply pulls_nothing].
        apply (pulls_step n Hn true 1); [|simpl; nia]. intros y ? ?. pose proof (tally_ones y). lia.
      + intros P _ [x Hx] target _. exists x. split; [trivial|lia].
      + intros P _ all. destruct (all tt (in_eq _ _)) as (x & Hx & none). exists x. split; [trivial|].
        pose proof (shared_at_most x). change (shared x = count * b). lia.
    - apply (balanced_lead cocz_laid_out Hkeeps (fun u => (u, b - u))); trivial. intros u v Hu Hv []. simpl in *. lia.
  Qed.

  Lemma cocz_width N : (b + 1) ^ count <= N -> at_least_the_width B N.
  Proof.
    intros HN. apply (width_by_keys _ (fun x => map ones (parts Y x)) (words (seq 0 (S b)) count)).
    - now rewrite words_length, seq_length, <- Nat.add_1_r.
    - intros x Hx. apply ones_of_blocks. simpl in *. rewrite skipn_length. lia.
    - intros x y Hx Hy E. destruct (Nat.le_ge_cases (shared y) (shared x)); [left|right];
        apply cocz_as_good, (same_ones _ b); auto using cocz_parts; intros u v _ ->; split; simpl; lia.
  Qed.
End Cocz.

Theorem theorem_4_repaired_holds : theorem_4_repaired.
Proof.
  intros count b B Hcount Hb [-> | ->] n m; pose proof (lg_range n) as Hlg; unfold m; simpl in n; simpl objective_count.
  - eapply covered_by_phases; [simpl; nia|simpl; lia|apply omm_width|apply omm_lead|]. fold n. unfold omm_time.
    assert (count <= n) by (unfold n; nia). assert (count * count <= count * count * lg n) by nia. unfold n in *. nia.
  - eapply covered_by_phases; [simpl; nia|simpl; lia|now apply cocz_width|now apply cocz_lead|].
    change (2 * count * b) with n. unfold omm_time.
    assert (count <= n) by (unfold n; nia). assert (count * count <= count * count * lg n) by nia.
    assert (count * b <= n) by (unfold n; lia). clearbody n. nia.
Qed.

Theorem theorem_7_holds : theorem_7.
Proof.
  intros b B Hb [-> | ->] n; pose proof (lg_range n) as Hlg; assert (Hn : b <= n) by (simpl in n; lia).
  - eapply covered_by_phases; [fold n; lia|simpl; lia| |apply omm_lead|].
    + intros N HN. apply omm_width. rewrite Nat.pow_1_r. lia.
    + change (1 * b) with n. unfold omm_time. clearbody n. nia.
  - eapply covered_by_phases; [fold n; lia|simpl; lia| |now apply cocz_lead|].
    + intros N HN. apply cocz_width; trivial. rewrite Nat.pow_1_r. lia.
    + change (2 * 1 * b) with n. unfold omm_time. clearbody n. nia.
Qed.
