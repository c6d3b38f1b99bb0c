//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// This follows update.go, function by function, with the base instruction set.
//
// A mispredicted branch costs as much as a hundred instructions, so the loops
// avoid branching on a clause's state. They always write an occurrence to the
// satisfied or falsified list, and lengthen that by 0 or 1. They always change
// a score: by 0, or that of a spare cell past the last variable.
//
// Throughout: DI the State, R8 its cells, R14 the end of risen.
// In the visits: SI the occurrence, BX the last plus one, R9 and CX the list and its length.

#include "update_amd64.h"

DATA infinity<>(SB)/8, $const_unwatched
GLOBL infinity<>(SB), RODATA, $8

// func update(s *State, v Var)
TEXT ·update(SB), NOSPLIT, $88-12
	MOVQ s+0(FP), DI
	MOVL v+8(FP), BX
	MOVQ State_cells(DI), R8
	MOVQ State_risen(DI), R14
	MOVQ (State_risen+LENGTH)(DI), AX
	LEAQ (R14)(AX*4), R14

	// Unless the formula fits the cache, ask now for all that both visits will read.
	// The visits alone would wait for memory one after the other.
	CMPQ PRICE(prices_missShare), $0
	JEQ  begin
	MOVQ LAYOUT(Problem_lists), R10
	LEAQ (BX)(BX*1), AX
	LEAQ (R10)(AX*8), R10
	MOVL list_start(R10), R11
	MOVL (2*list__size+list_start)(R10), R12
	MOVQ LAYOUT(Problem_occurrences), R13
	MOVL list_edge(R10), CX
	MOVL (2*list__size+list_edge)(R10), DX
	CMPL CX, DX
	JEQ  fetchLonger

	// The longer clauses, R11 to R12, lie between the binary ones of the two literals.
	MOVQ LAYOUT(Problem_edges), SI
	PREFETCH(SI, CX, DX, 4)
	PREFETCH(R13, R11, R12, 4)
	MOVL (list__size+list_edge)(R10), AX
	ADDL AX, R11
	SUBL CX, R11
	ADDL AX, R12
	SUBL DX, R12
	CMPQ State_edgeStride(DI), $0
	JEQ  fetchLonger
	MOVQ State_edgeWeights(DI), SI
	PREFETCH(SI, CX, DX, 8)

fetchLonger:
	CMPQ PRICE(prices_missShare), $24 // with fewer misses, the pass costs more than it saves
	JLT  begin
	MOVL R12, AX
	SUBL R11, AX
	DECL AX
	CMPL AX, $64                      // so it does for many clauses, whose visits overlap their own misses
	JCC  begin
	MOVQ STATUS(status_words), SI
	MOVQ State_lastFlipped(DI), R9
	MOVQ LAYOUT(Problem_literals), CX

fetchClause:
	MOVL       (R13)(R11*4), AX
	TESTQ      R9, R9
	JEQ        2(PC)
	PREFETCHT0 (R9)(AX*4)
	MOVL       LAYOUT(Problem_width), DX // 0 if a clause's place cannot be computed
	IMULL      AX, DX
	PREFETCHT0 (CX)(DX*4)
	IMULQ      STATUS(status_stride), AX
	PREFETCHT0 8(SI)(AX*1)
	INCL       R11
	CMPL       R11, R12
	JCS        fetchClause

begin:
	MOVQ    State_truth(DI), DX
	MOVBLZX (DX)(BX*2), AX
	ANDL    $1, AX
	LEAQ    (AX)(BX*2), AX
	MOVQ    AX, won
	MOVQ    AX, CX
	XORQ    $1, CX
	MOVB    $1, (DX)(AX*1)
	MOVB    $0, (DX)(CX*1)
	MOVQ    BX, CX
	SHLQ    $32, CX
	INCQ    CX
	MOVQ    CX, own
	SHLQ    $4, BX
	MOVQ    cell_score(R8)(BX*1), CX
	NEGQ    CX
	MOVQ    CX, score
	MOVQ    cell_watch(R8)(BX*1), CX
	MOVQ    CX, watch
	MOVQ    infinity<>(SB), CX
	MOVQ    CX, cell_watch(R8)(BX*1)

	// win
	MOVQ  State_satisfied(DI), R9
	XORL  CX, CX
	CLAUSES_OF
	TESTQ BX, BX
	JEQ   winLonger
	EDGES(wonOffset)

winEdge:
	EDGE(winWake)
	ADDQ cell_score(R8)(AX*8), DX
	MOVQ DX, cell_score(R8)(AX*8)
	CMPQ DX, cell_watch(R8)(AX*8)
	JGT  edgeRisen                // rare where there are many edges

winNextEdge:
	INCQ SI
	CMPQ SI, BX
	JLT  winEdge

winLonger:
	MOVQ CX, wonPairs
	MOVQ longer, SI
	CMPQ SI, ending
	JEQ  lose
	LONGER
	CMPB State_watching(DI), $0
	JNE  winWatched
	CMPQ STATUS(status_weightMask), $0
	JNE  winClause
	MOVQ (R11), BX

winUniform:
	MOVL (R10)(SI*4), AX
	MOVQ 8(R11)(AX*8), DX
	ADDQ R12, 8(R11)(AX*8)
	HOLDER
	SHLQ $4, R15
	ADDQ BX, cell_score(R8)(R15*1)
	CMPQ SI, ending
	JLT  winUniform
	JMP  lose

winClause:
	TALLY
	ADDQ R12, 8(R11)(AX*1)
	TALLY_WEIGHT
	HOLDER
	SHLQ $4, R15
	ADDQ AX, cell_score(R8)(R15*1)
	CMPQ SI, ending
	JLT  winClause
	JMP  lose

winWake:
	WAKE_OTHER
	JMP winEdge

edgeRisen:
	MOVQ infinity<>(SB), DX
	MOVQ DX, cell_watch(R8)(AX*8)
	SHRL $1, AX
	MOVL AX, (R14)
	ADDQ $4, R14
	JMP  winNextEdge

winWatched:
	TALLY
	ADDQ  R12, 8(R11)(AX*1)
	TALLY_WEIGHT
	HOLDER
	MOVQ  R15, DX
	SHLQ  $4, DX
	ADDQ  cell_score(R8)(DX*1), AX
	MOVQ  AX, cell_score(R8)(DX*1)
	REPORT(R15, DX, AX, BX)
	TESTB $CHANGES, State_tracking(DI)
	JEQ   winNextClause
	NOTE_FLIP(winNextClause)

winNextClause:
	CMPQ SI, ending
	JLT  winWatched

lose:
	MOVQ  CX, (State_satisfied+LENGTH)(DI)
	MOVQ  State_falsified(DI), R9
	XORL  CX, CX
	MOVQ  won, AX
	XORQ  $1, AX
	CLAUSES_OF
	TESTQ BX, BX
	JEQ   loseLonger
	EDGES(lostOffset)

loseEdge:
	EDGE(loseWake)
	SUBQ DX, cell_score(R8)(AX*8)
	INCQ SI
	CMPQ SI, BX
	JLT  loseEdge

loseLonger:
	MOVQ  CX, lostPairs
	MOVQ  longer, SI
	CMPQ  SI, ending
	JEQ   delist
	LONGER
	TESTB $CHANGES, State_tracking(DI)
	JNE   loseNoted
	CMPQ  STATUS(status_weightMask), $0
	JNE   loseClause
	MOVQ  (R11), BX

loseUniform:
	MOVL (R10)(SI*4), AX
	MOVQ 8(R11)(AX*8), DX
	SUBQ R12, DX
	MOVQ DX, 8(R11)(AX*8)
	HOLDER
	SHLQ $4, R15
	SUBQ BX, cell_score(R8)(R15*1)
	CMPQ SI, ending
	JLT  loseUniform
	JMP  delist

loseClause:
	LOSE_CLAUSE
	CMPQ SI, ending
	JLT  loseClause
	JMP  delist

loseWake:
	WAKE_OTHER
	JMP loseEdge

loseNoted:
	LOSE_CLAUSE
	NOTE_FLIP(loseNextClause)

loseNextClause:
	CMPQ SI, ending
	JLT  loseNoted

delist:
	MOVQ  CX, (State_falsified+LENGTH)(DI)
	ADDQ  (State_satisfied+LENGTH)(DI), CX
	IMULQ $const_changeTicks, CX
	ADDQ  PRICE(prices_flip), CX
	ADDQ  CX, TICKS
	XORL  R15, R15                         // minus the weight satisfied
	MOVQ  State_satisfied(DI), R9
	RANGE(State_satisfied, wonPairs)
	CMPQ  R9, longer
	JEQ   delistLonger

	// A binary clause's weight and other literal are in the edges, which were just read.
delistPair:
	PAIR(wonOffset)
	CHANGED
	DELIST
	TESTB $const_Scores, State_tracking(DI)
	JEQ   delistNextPair
	MOVQ  other, AX
	SHRL  $1, AX
	MAKES_OF_PAIR(DECL)
	SHLQ  $4, AX
	SUBQ  BX, cell_score(R8)(AX*1)

delistNextPair:
	ADDQ $4, R9
	CMPQ R9, longer
	JCS  delistPair

delistLonger:
	CMPQ R9, ending
	JEQ  enlist

delistClause:
	WEIGHT
	CHANGED
	DELIST
	TESTB $const_Scores, State_tracking(DI)
	JEQ   delistNext
	LITERALS

delistLiteral:
	MOVL  (SI), AX
	ADDQ  $4, SI
	ANDL  $-2, AX
	SUBQ  BX, cell_score(R8)(AX*8)
	TESTQ R13, R13
	JEQ   2(PC)
	DECL  (R13)(AX*2)
	CMPQ  SI, R12
	JCS   delistLiteral

delistNext:
	ADDQ $4, R9
	CMPQ R9, ending
	JCS  delistClause

enlist:
	ADDQ  R15, State_penalty(DI)
	TESTB $const_Scores, State_tracking(DI)
	JNE   2(PC)
	MOVQ  R15, score
	MOVQ  State_falsified(DI), R9
	RANGE(State_falsified, lostPairs)
	CMPQ  R9, longer
	JEQ   enlistLonger

enlistPair:
	PAIR(lostOffset)
	CHANGED
	ENLIST
	CMPQ  PRICE(prices_missShare), $0
	JEQ   enlistScores

	// The clause may soon be picked, and its other variable flipped.
	MOVQ       LAYOUT(Problem_starts), AX
	PREFETCHT0 (AX)(R11*4)
	MOVL       LAYOUT(Problem_binary), DX
	MOVL       (AX)(DX*4), AX
	SUBL       DX, R11
	LEAL       (AX)(R11*2), AX
	MOVQ       LAYOUT(Problem_literals), DX
	PREFETCHT0 (DX)(AX*4)
	MOVQ       other, AX
	MOVQ       LAYOUT(Problem_lists), DX
	MOVL       list_edge(DX)(AX*8), AX
	MOVQ       LAYOUT(Problem_edges), DX
	PREFETCHT0 (DX)(AX*4)
	PREFETCHT0 64(DX)(AX*4)

enlistScores:
	TESTB $const_Scores, State_tracking(DI)
	JEQ   enlistNextPair
	MOVQ  other, AX
	SHRL  $1, AX
	MAKES_OF_PAIR(INCL)
	CREDIT

enlistNextPair:
	ADDQ $4, R9
	CMPQ R9, longer
	JCS  enlistPair

enlistLonger:
	CMPQ R9, ending
	JEQ  finish

enlistClause:
	WEIGHT
	CHANGED
	ENLIST
	TESTB $const_Scores, State_tracking(DI)
	JEQ   enlistNext
	LITERALS

enlistLiteral:
	MOVL  (SI), AX
	ADDQ  $4, SI
	SHRL  $1, AX
	TESTQ R13, R13
	JEQ   2(PC)
	INCL  (R13)(AX*4)
	CREDIT
	CMPQ  SI, R12
	JCS   enlistLiteral

enlistNext:
	ADDQ $4, R9
	CMPQ R9, ending
	JCS  enlistClause

finish:
	MOVL  v+8(FP), AX
	MOVQ  State_truth(DI), DX
	TESTB $CHANGES, State_tracking(DI)
	JEQ   2(PC)
	ORW   $(const_unchanged*0x101), (DX)(AX*2)
	MOVQ  AX, DX
	SHLQ  $4, DX
	MOVQ  score, CX
	MOVQ  watch, BX
	MOVQ  CX, cell_score(R8)(DX*1)
	MOVQ  BX, cell_watch(R8)(DX*1)
	REPORT(AX, DX, CX, BX)
	SUBQ  State_risen(DI), R14
	SHRQ  $2, R14
	MOVQ  R14, (State_risen+LENGTH)(DI)
	RET
