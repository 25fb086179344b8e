(** Basic facts about bit strings. *)

From Coq Require Import Lia.
From TCD Require Import Model.Variation.

Local Open Scope nat_scope.

(** The number of bits of x that are [side]. *)
Fixpoint tally (side : bool) (x : bits) : nat :=
  match x with [] => O | a :: x => if Bool.eqb a side then S (tally side x) else tally side x end.

Lemma tally_ones x : tally true x = ones x /\ tally false x + ones x = length x.
Proof. unfold ones. induction x as [|[|] x IH]; simpl; lia. Qed.

Lemma ones_at_most x : ones x <= length x.
Proof. pose proof (tally_ones x). lia. Qed.

Lemma ones_app x y : ones (x ++ y) = ones x + ones y.
Proof. unfold ones. now rewrite filter_app, app_length. Qed.

Lemma ones_repeat side k : ones (repeat side k) = if side then k else 0.
Proof. unfold ones. destruct side; induction k; simpl; congruence. Qed.

Lemma string_with_ones k n : k <= n -> exists x, length x = n /\ ones x = k.
Proof.
  intros H. exists (repeat true k ++ repeat false (n - k)). rewrite app_length, ones_app, !repeat_length, !ones_repeat.
  lia.
Qed.

Lemma cut (x : bits) j k : length x = j + k -> exists u v, x = u ++ v /\ length u = j /\ length v = k.
Proof.
  intros H. exists (firstn j x), (skipn j x). rewrite firstn_skipn, firstn_length, skipn_length. split; [easy|lia].
Qed.

Lemma firstn_exact (u v : bits) k : length u = k -> firstn k (u ++ v) = u.
Proof. intros <-. induction u; simpl; congruence. Qed.

Lemma skipn_exact (u v : bits) k : length u = k -> skipn k (u ++ v) = v.
Proof. intros <-. now induction u. Qed.

Lemma in_words {A} (letters : list A) k : forall x, In x (words letters k) <-> length x = k /\ incl x letters.
Proof.
  induction k as [|k IH]; intros x; simpl.
  - split; [now intros [<-|[]]|]. intros [->%length_zero_iff_nil _]. auto.
  - rewrite in_flat_map. split.
    + intros (a & Ha & (y & <- & [<- Hy]%IH)%in_map_iff). auto using incl_cons.
    + destruct x as [|a x]; [easy|]. intros [[= Hx] [Ha Hincl]%incl_cons_inv]. exists a. split; [trivial|].
      now apply in_map, IH.
Qed.

Lemma words_length {A} (letters : list A) k : length (words letters k) = length letters ^ k.
Proof.
  induction k as [|k IH]; simpl; [trivial|]. rewrite <- IH. generalize (words letters k). intros shorter. clear IH.
  induction letters as [|a letters IH]; simpl; [trivial|]. now rewrite app_length, map_length, IH.
Qed.

Lemma in_strings n (x : bits) : In x (words [false; true] n) <-> length x = n.
Proof. rewrite in_words. split; [tauto|]. split; [trivial|]. intros [|] _; simpl; auto. Qed.
