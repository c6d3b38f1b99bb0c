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

#define LENGTH 8 // of a slice, in its header

#define won    0(SP)
#define score  8(SP)
#define watch  16(SP)
#define own    24(SP)
#define longer 32(SP)
#define ending 40(SP)

// REPORT is State.report for the variable v, whose cell is at R8+offset and has the score value.
#define REPORT(v, offset, value, spare) \
	MOVL    v, (R14)                        \
	MOVQ    cell_watch(R8)(offset*1), spare \
	XORL    v, v                            \
	CMPQ    value, spare                    \
	CMOVQGT infinity<>(SB), spare           \
	SETGT   v                               \
	MOVQ    spare, cell_watch(R8)(offset*1) \
	LEAQ    (R14)(v*4), R14

// CLAUSES_OF the literal in AX leaves the binary ones in SI to BX, the first edge
// in DX, and the others in longer to ending.
#define CLAUSES_OF \
	MOVQ    (State_layout+Problem_lists)(DI), R10    \
	MOVL    list_start(R10)(AX*8), SI                \
	MOVL    list_edge(R10)(AX*8), DX                 \
	MOVL    (list__size+list_start)(R10)(AX*8), R11  \
	MOVL    (list__size+list_edge)(R10)(AX*8), BX    \
	SUBQ    DX, BX                                   \
	MOVQ    R11, R12                                 \
	SUBQ    BX, R12                                  \
	LEAQ    (SI)(BX*1), R13                          \
	MOVQ    R11, R15                                 \
	SUBQ    R13, R15                                 \
	TESTB   $1, AX                                   \
	CMOVQNE SI, R13                                  \
	CMOVQNE R12, R11                                 \
	CMOVQNE R12, SI                                  \
	MOVQ    R13, longer                              \
	MOVQ    R11, ending                              \
	IMULQ   (State_prices+prices_clause)(DI), R15    \
	ADDQ    R15, (State_budget+budget_ticks)(DI)

// EDGES sets R10 to the edges, indexed by occurrence, R11 to the weight, R12 to its stride, R13 to truth.
#define EDGES \
	MOVQ  (State_prices+prices_edge)(DI), AX  \
	IMULQ BX, AX                              \
	ADDQ  AX, (State_budget+budget_ticks)(DI) \
	ADDQ  SI, BX                              \
	MOVQ  State_edgeStride(DI), R12           \
	SHLQ  $3, R12                             \
	MOVQ  DX, R11                             \
	IMULQ R12, R11                            \
	ADDQ  State_edgeWeights(DI), R11          \
	MOVQ  (State_layout+Problem_edges)(DI), R10 \
	SUBQ  SI, DX                              \
	LEAQ  (R10)(DX*4), R10                    \
	MOVQ  State_truth(DI), R13

// EDGE lists the clause if the other literal is false, and leaves in DX its weight
// or 0, and in AX twice the other variable.
#define EDGE \
	MOVL (R10)(SI*4), AX \
	MOVL SI, (R9)(CX*4)  \
	CMPB (R13)(AX*1), $1 \
	SBBQ DX, DX          \
	SUBQ DX, CX          \
	NOTQ DX              \
	ANDQ (R11), DX       \
	ADDQ R12, R11        \
	ANDL $-2, AX

// LONGER sets R10 to the occurrences, R11 to status, R12 to the own tally, R13 to a spare variable.
#define LONGER \
	MOVQ (State_layout+Problem_occurrences)(DI), R10 \
	MOVQ (State_status+status_words)(DI), R11                       \
	MOVQ own, R12                                    \
	MOVQ (State_layout+Problem_variables)(DI), R13

// TALLY sets AX to the offset of the clause's status, and DX to its tally.
#define TALLY \
	MOVL  (R10)(SI*4), AX                      \
	IMULQ (State_status+status_stride)(DI), AX \
	MOVQ  8(R11)(AX*1), DX

// HOLDER takes the tally of the other literals in DX. It lists the clause if none
// is true, and leaves in R15 the variable of the only true one, or else a spare.
// It turns AX into the weight.
#define HOLDER \
	ANDQ    (State_status+status_weightMask)(DI), AX \
	MOVQ    (R11)(AX*1), AX \
	MOVL    SI, (R9)(CX*4) \
	MOVQ    DX, R15        \
	SHRQ    $32, R15       \
	CMPL    DX, $1         \
	CMOVQNE R13, R15       \
	ADCQ    $0, CX         \
	INCQ    R13            \
	INCQ    SI

// CHANGED turns the occurrence at R9 into its clause, in CX and R11. It sets R10 to point to
// the clause's tally, R12 to the end of its false list, BX to its weight and SI to its cost.
#define CHANGED \
	MOVL  (R9), CX \
	MOVQ  (State_layout+Problem_occurrences)(DI), R10 \
	MOVL  (R10)(CX*4), CX \
	MOVL  CX, (R9) \
	MOVQ  CX, R11 \
	MOVQ  (State_status+status_stride)(DI), BX \
	IMULQ CX, BX \
	MOVQ  (State_status+status_words)(DI), AX \
	LEAQ  8(AX)(BX*1), R10 \
	ANDQ  (State_status+status_weightMask)(DI), BX \
	MOVQ  (AX)(BX*1), BX \
	CMPL  CX, (State_layout+Problem_hard)(DI) \
	SBBQ  AX, AX \
	LEAQ  (State_openEnd+4)(DI)(AX*4), R12 \
	NOTQ  AX \
	MOVQ  (State_status+status_costStride)(DI), SI \
	IMULQ CX, SI \
	ANDQ  AX, SI \
	ADDQ  (State_status+status_costs)(DI), SI \
	MOVQ  (SI), SI \
	ANDQ  AX, SI

// LITERALS points SI to the first literal of the clause R11 and R12 past the last, and sets R13 to makes or 0.
#define LITERALS \
	MOVL   (State_layout+Problem_width)(DI), R12 \
	MOVL   R12, SI \
	IMULL  R11, SI \
	TESTL  R12, R12 \
	JNE    5(PC) \
	MOVQ   (State_layout+Problem_starts)(DI), AX \
	MOVL   (AX)(R11*4), SI \
	MOVL   4(AX)(R11*4), R12 \
	SUBL   SI, R12 \
	IMUL3Q $const_literalTicks, R12, AX \
	ADDQ   AX, (State_budget+budget_ticks)(DI) \
	MOVQ   (State_layout+Problem_literals)(DI), AX \
	LEAQ   (AX)(SI*4), SI \
	LEAQ   (SI)(R12*4), R12 \
	MOVQ   State_makes(DI), R13

DATA infinity<>(SB)/8, $const_unwatched
GLOBL infinity<>(SB), RODATA, $8

// func update(s *State, v Var)
TEXT ·update(SB), NOSPLIT, $48-12
	MOVQ s+0(FP), DI
	MOVL v+8(FP), BX
	MOVQ State_cells(DI), R8
	MOVQ State_risen(DI), R14
	MOVQ (State_risen+LENGTH)(DI), AX
	LEAQ (R14)(AX*4), R14

	MOVQ    State_truth(DI), DX
	MOVBLZX (DX)(BX*2), AX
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
	MOVQ State_satisfied(DI), R9
	XORL CX, CX
	CLAUSES_OF
	TESTQ BX, BX
	JEQ   winLonger
	EDGES

winEdge:
	EDGE
	ADDQ cell_score(R8)(AX*8), DX
	MOVQ DX, cell_score(R8)(AX*8)
	CMPQ DX, cell_watch(R8)(AX*8)
	JGT  edgeRisen // rare where there are many edges

winNextEdge:
	INCQ SI
	CMPQ SI, BX
	JLT  winEdge

winLonger:
	MOVQ longer, SI
	MOVQ ending, BX
	CMPQ SI, BX
	JEQ  lose
	LONGER
	CMPB State_watching(DI), $0
	JNE  winWatched

winClause:
	TALLY
	ADDQ R12, 8(R11)(AX*1)
	HOLDER
	SHLQ $4, R15
	ADDQ AX, cell_score(R8)(R15*1)
	CMPQ SI, BX
	JLT  winClause
	JMP  lose

edgeRisen:
	MOVQ infinity<>(SB), DX
	MOVQ DX, cell_watch(R8)(AX*8)
	SHRL $1, AX
	MOVL AX, (R14)
	ADDQ $4, R14
	JMP  winNextEdge

winWatched:
	TALLY
	ADDQ R12, 8(R11)(AX*1)
	HOLDER
	MOVQ R15, DX
	SHLQ $4, DX
	ADDQ cell_score(R8)(DX*1), AX
	MOVQ AX, cell_score(R8)(DX*1)
	REPORT(R15, DX, AX, BX)
	CMPQ SI, ending
	JLT  winWatched

lose:
	MOVQ CX, (State_satisfied+LENGTH)(DI)
	MOVQ State_falsified(DI), R9
	XORL CX, CX
	MOVQ won, AX
	XORQ $1, AX
	CLAUSES_OF
	TESTQ BX, BX
	JEQ   loseLonger
	EDGES

loseEdge:
	EDGE
	SUBQ DX, cell_score(R8)(AX*8)
	INCQ SI
	CMPQ SI, BX
	JLT  loseEdge

loseLonger:
	MOVQ longer, SI
	MOVQ ending, BX
	CMPQ SI, BX
	JEQ  delist
	LONGER

loseClause:
	TALLY
	SUBQ R12, DX
	MOVQ DX, 8(R11)(AX*1)
	HOLDER
	SHLQ $4, R15
	SUBQ AX, cell_score(R8)(R15*1)
	CMPQ SI, BX
	JLT  loseClause

delist:
	MOVQ  CX, (State_falsified+LENGTH)(DI)
	MOVQ  (State_satisfied+LENGTH)(DI), AX
	ADDQ  AX, CX
	IMULQ (State_prices+prices_change)(DI), CX
	ADDQ  (State_prices+prices_flip)(DI), CX
	ADDQ  CX, (State_budget+budget_ticks)(DI)
	MOVQ  State_satisfied(DI), R9
	LEAQ  (R9)(AX*4), AX
	MOVQ  AX, ending
	XORL  R15, R15                             // minus the weight satisfied
	CMPQ  R9, AX
	JEQ   enlist

delistClause:
	CHANGED
	SUBQ  SI, State_cost(DI)
	MOVL  (R12), AX
	DECL  AX
	MOVL  AX, (R12)
	MOVQ  (R10), DX
	MOVL  DX, R13                      // 1, or 0 if it is binary
	IMULQ own, R13
	SUBQ  R13, DX                      // its place, in the high half
	MOVQ  State_open(DI), R12
	MOVL  (R12)(AX*4), CX
	MOVQ  DX, SI
	SHRQ  $32, SI
	MOVL  CX, (R12)(SI*4)
	SHLQ  $32, AX
	SUBQ  AX, DX
	IMULQ (State_status+status_stride)(DI), CX
	ADDQ  (State_status+status_words)(DI), CX
	ADDQ  DX, 8(CX)
	MOVQ  R13, (R10)
	SUBQ  BX, R15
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
	MOVQ  (State_falsified+LENGTH)(DI), AX
	LEAQ  (R9)(AX*4), AX
	MOVQ  AX, ending
	CMPQ  R9, AX
	JEQ   finish

enlistClause:
	CHANGED
	ADDQ  SI, State_cost(DI)
	MOVL  (R12), AX
	INCL  (R12)
	MOVQ  State_open(DI), R12
	MOVL  CX, (R12)(AX*4)
	SHLQ  $32, AX
	MOVQ  AX, (R10)
	ADDQ  BX, State_penalty(DI)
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
	MOVQ  AX, DX
	SHLQ  $4, DX
	MOVQ  cell_score(R8)(DX*1), CX
	ADDQ  BX, CX
	MOVQ  CX, cell_score(R8)(DX*1)
	REPORT(AX, DX, CX, R15)
	CMPQ  SI, R12
	JCS   enlistLiteral

enlistNext:
	ADDQ $4, R9
	CMPQ R9, ending
	JCS  enlistClause

finish:
	MOVL v+8(FP), AX
	MOVQ AX, DX
	SHLQ $4, DX
	MOVQ score, CX
	MOVQ watch, BX
	MOVQ CX, cell_score(R8)(DX*1)
	MOVQ BX, cell_watch(R8)(DX*1)
	REPORT(AX, DX, CX, BX)
	SUBQ State_risen(DI), R14
	SHRQ $2, R14
	MOVQ R14, (State_risen+LENGTH)(DI)
	RET
