// The pieces of update_amd64.s, which says what the registers hold.

#define LENGTH 8 // of a slice, in its header
#define CHANGES (const_Changes-const_Scores)
#define TICKS (State_budget+budget_ticks)(DI)
#define LAYOUT(field) (State_layout+field)(DI)
#define STATUS(field) (State_status+field)(DI)
#define PRICE(field) (State_prices+field)(DI)

// The frame.
#define won        0(SP)  // the literal that became true
#define score      8(SP)  // of the variable, once the flip is done
#define watch      16(SP)
#define own        24(SP) // tallyOf the variable
#define flipping   28(SP) // its high half: the variable
#define longer     32(SP) // where the clauses that are not binary start
#define ending     40(SP) // and end
#define wonOffset  48(SP) // an edge's index, less its occurrence's
#define lostOffset 56(SP)
#define wonPairs   64(SP) // binary clauses satisfied
#define lostPairs  72(SP) // and falsified
#define other      80(SP) // literal of the binary clause at hand

// PREFETCH asks for the first lines and the last of array[start:end].
#define PREFETCH(array, start, end, size) \
	PREFETCHT0 (array)(start*size)   \
	PREFETCHT0 64(array)(start*size) \
	PREFETCHT0 -size(array)(end*size)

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

// WAKE is State.wake for the unchanged variable in R15.
#define WAKE(truth) \
	ANDW $0x101, (truth)(R15*2)   \
	MOVQ R15, DX                  \
	SHLQ $4, DX                   \
	MOVQ cell_score(R8)(DX*1), AX \
	MOVL R15, (R14)               \
	CMPQ AX, cell_watch(R8)(DX*1) \
	JLE  4(PC)                    \
	MOVQ infinity<>(SB), AX       \
	MOVQ AX, cell_watch(R8)(DX*1) \
	ADDQ $4, R14

// WAKE_OTHER wakes the variable of the literal in AX.
#define WAKE_OTHER \
	MOVL AX, R15 \
	SHRL $1, R15 \
	WAKE(R13)

// NOTE_FLIP is State.noteFlipIn for the occurrence before SI. It may jump to next, which must follow.
#define NOTE_FLIP(next) \
	MOVL  -4(R10)(SI*4), AX             \
	MOVQ  State_lastFlipped(DI), BX     \
	MOVL  (BX)(AX*4), R15               \
	MOVL  flipping, DX                  \
	MOVL  DX, (BX)(AX*4)                \
	MOVQ  State_truth(DI), BX           \
	TESTB $const_unchanged, (BX)(R15*2) \
	JEQ   next                          \
	WAKE(BX)

// CLAUSES_OF the literal in AX leaves the first binary one in SI, their number in BX,
// the first edge in DX, and the others in longer to ending.
#define CLAUSES_OF \
	MOVQ    LAYOUT(Problem_lists), R10              \
	MOVL    list_start(R10)(AX*8), SI               \
	MOVL    list_edge(R10)(AX*8), DX                \
	MOVL    (list__size+list_start)(R10)(AX*8), R11 \
	MOVL    (list__size+list_edge)(R10)(AX*8), BX   \
	SUBQ    DX, BX                                  \
	MOVQ    R11, R12                                \
	SUBQ    BX, R12                                 \
	LEAQ    (SI)(BX*1), R13                         \
	MOVQ    R11, R15                                \
	SUBQ    R13, R15                                \
	TESTB   $1, AX                                  \
	CMOVQNE SI, R13                                 \
	CMOVQNE R12, R11                                \
	CMOVQNE R12, SI                                 \
	MOVQ    R13, longer                             \
	MOVQ    R11, ending                             \
	IMULQ   PRICE(prices_clause), R15               \
	ADDQ    R15, TICKS

// EDGES sets R10 to the edges, indexed by occurrence, R11 to the weight, R12 to its stride, R13 to truth.
#define EDGES(offset) \
	MOVQ  $const_edgeTicks, AX       \
	IMULQ BX, AX                     \
	ADDQ  AX, TICKS                  \
	ADDQ  SI, BX                     \
	MOVQ  State_edgeStride(DI), R12  \
	SHLQ  $3, R12                    \
	MOVQ  DX, R11                    \
	IMULQ R12, R11                   \
	ADDQ  State_edgeWeights(DI), R11 \
	MOVQ  LAYOUT(Problem_edges), R10 \
	SUBQ  SI, DX                     \
	MOVQ  DX, offset                 \
	LEAQ  (R10)(DX*4), R10           \
	MOVQ  State_truth(DI), R13

// EDGE lists the clause if the other literal is false, and leaves in DX its weight or 0,
// and in AX twice the other variable. If that is unchanged, it goes to wake first.
#define EDGE(wake) \
	MOVL    (R10)(SI*4), AX \
	MOVBQSX (R13)(AX*1), DX \
	NEGQ    DX              \
	JGT     wake            \
	MOVL    SI, (R9)(CX*4)  \
	LEAQ    1(CX)(DX*1), CX \
	ANDQ    (R11), DX       \
	ADDQ    R12, R11        \
	ANDL    $-2, AX

// LONGER sets R10 to the occurrences, R11 to status, R12 to the own tally, R13 to a spare variable.
#define LONGER \
	MOVQ LAYOUT(Problem_occurrences), R10 \
	MOVQ STATUS(status_words), R11        \
	MOVQ own, R12                         \
	MOVQ LAYOUT(Problem_variables), R13

// TALLY sets AX to the offset of the clause's status, and DX to its tally.
#define TALLY \
	MOVL  (R10)(SI*4), AX           \
	IMULQ STATUS(status_stride), AX \
	MOVQ  8(R11)(AX*1), DX

// TALLY_WEIGHT turns that offset into the clause's weight.
#define TALLY_WEIGHT \
	ANDQ STATUS(status_weightMask), AX \
	MOVQ (R11)(AX*1), AX

// HOLDER takes the tally of the other literals in DX. It lists the clause if none is
// true, and leaves in R15 the variable of the only true one, or else a spare.
#define HOLDER \
	MOVL    SI, (R9)(CX*4) \
	MOVQ    DX, R15        \
	SHRQ    $32, R15       \
	CMPL    DX, $1         \
	CMOVQNE R13, R15       \
	ADCQ    $0, CX         \
	INCQ    R13            \
	INCQ    SI

#define LOSE_CLAUSE \
	TALLY                   \
	SUBQ R12, DX            \
	MOVQ DX, 8(R11)(AX*1)   \
	TALLY_WEIGHT            \
	HOLDER                  \
	SHLQ $4, R15            \
	SUBQ AX, cell_score(R8)(R15*1)

// RANGE points longer past the binary clauses of the list at R9, and ending past all.
#define RANGE(list, pairs) \
	MOVQ pairs, AX             \
	LEAQ (R9)(AX*4), AX        \
	MOVQ AX, longer            \
	MOVQ (list+LENGTH)(DI), AX \
	LEAQ (R9)(AX*4), AX        \
	MOVQ AX, ending

// CLAUSE turns the occurrence at R9, in DX, into its clause, in CX and R11. It points R10 to the
// clause's tally, and leaves the status in AX and the clause's offset there in SI.
#define CLAUSE \
	MOVL  (R9), DX                         \
	MOVQ  LAYOUT(Problem_occurrences), R10 \
	MOVL  (R10)(DX*4), CX                  \
	MOVL  CX, (R9)                         \
	MOVQ  CX, R11                          \
	MOVQ  STATUS(status_stride), SI        \
	IMULQ CX, SI                           \
	MOVQ  STATUS(status_words), AX         \
	LEAQ  8(AX)(SI*1), R10

// WEIGHT is CLAUSE, and sets BX to the weight.
#define WEIGHT \
	CLAUSE                             \
	ANDQ STATUS(status_weightMask), SI \
	MOVQ (AX)(SI*1), BX

// PAIR is WEIGHT for a binary clause, and sets other.
#define PAIR(offset) \
	CLAUSE                          \
	ADDQ  offset, DX                \
	MOVQ  LAYOUT(Problem_edges), AX \
	MOVL  (AX)(DX*4), AX            \
	MOVQ  AX, other                 \
	IMULQ State_edgeStride(DI), DX  \
	MOVQ  State_edgeWeights(DI), AX \
	MOVQ  (AX)(DX*8), BX

// CHANGED points R12 to the end of the clause's false list, and sets SI to its cost.
#define CHANGED \
	CMPL  CX, LAYOUT(Problem_hard)         \
	SBBQ  AX, AX                           \
	LEAQ  (State_openEnd+4)(DI)(AX*4), R12 \
	NOTQ  AX                               \
	MOVQ  BX, SI                           \
	CMPB  STATUS(status_costIsWeight), $0  \
	JNE   6(PC)                            \
	MOVQ  STATUS(status_costStride), SI    \
	IMULQ CX, SI                           \
	ANDQ  AX, SI                           \
	ADDQ  LAYOUT(Problem_costs), SI        \
	MOVQ  (SI), SI                         \
	ANDQ  AX, SI

// DELIST is the first half of State.delist. R13 is what win added to the tally, and DX the place.
#define DELIST \
	SUBQ  SI, State_cost(DI)        \
	SUBQ  BX, R15                   \
	MOVL  (R12), AX                 \
	DECL  AX                        \
	MOVL  AX, (R12)                 \
	MOVQ  (R10), DX                 \
	MOVL  DX, R13                   \
	IMULQ own, R13                  \
	SUBQ  R13, DX                   \
	MOVQ  State_open(DI), R12       \
	MOVL  (R12)(AX*4), CX           \
	MOVQ  DX, SI                    \
	SHRQ  $32, SI                   \
	MOVL  CX, (R12)(SI*4)           \
	SHLQ  $32, AX                   \
	SUBQ  AX, DX                    \
	IMULQ STATUS(status_stride), CX \
	ADDQ  STATUS(status_words), CX  \
	ADDQ  DX, 8(CX)                 \
	MOVQ  R13, (R10)

// ENLIST is the first half of State.enlist.
#define ENLIST \
	ADDQ SI, State_cost(DI)    \
	ADDQ BX, State_penalty(DI) \
	MOVL (R12), AX             \
	INCL (R12)                 \
	MOVQ State_open(DI), R12   \
	MOVL CX, (R12)(AX*4)       \
	SHLQ $32, AX               \
	MOVQ AX, (R10)

// LITERALS points SI to the first literal of the clause R11 and R12 past the last, and sets R13 to makes or 0.
#define LITERALS \
	MOVL   LAYOUT(Problem_width), R12   \
	MOVL   R12, SI                      \
	IMULL  R11, SI                      \
	TESTL  R12, R12                     \
	JNE    5(PC)                        \
	MOVQ   LAYOUT(Problem_starts), AX   \
	MOVL   (AX)(R11*4), SI              \
	MOVL   4(AX)(R11*4), R12            \
	SUBL   SI, R12                      \
	IMUL3Q $const_literalTicks, R12, AX \
	ADDQ   AX, TICKS                    \
	MOVQ   LAYOUT(Problem_literals), AX \
	LEAQ   (AX)(SI*4), SI               \
	LEAQ   (SI)(R12*4), R12             \
	MOVQ   State_makes(DI), R13

// MAKES_OF_PAIR steps the makes, if they are kept, of the flipped variable and the one in AX.
#define MAKES_OF_PAIR(STEP) \
	ADDQ  $(2*const_literalTicks), TICKS \
	MOVQ  State_makes(DI), R13           \
	TESTQ R13, R13                       \
	JEQ   4(PC)                          \
	MOVL  flipping, DX                   \
	STEP  (R13)(DX*4)                    \
	STEP  (R13)(AX*4)

// CREDIT adds the weight BX to the score of the variable in AX.
#define CREDIT \
	MOVQ AX, DX                   \
	SHLQ $4, DX                   \
	MOVQ cell_score(R8)(DX*1), CX \
	ADDQ BX, CX                   \
	MOVQ CX, cell_score(R8)(DX*1) \
	REPORT(AX, DX, CX, R15)
