//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// updateSmall follows update.go, for the formulas that small.go describes. It needs AVX2 and BMI1.
//
// Throughout: DI the State, R8 its cells, R9 the row, R10 the status, R11 the makes,
// R14 the end of risen. R12 has the lanes that are left to visit, and SI is the lane at hand.

#include "update_amd64.h"

DATA bitOf<>(SB)/8, $0x8040201008040201
GLOBL bitOf<>(SB), RODATA, $8

DATA sevens<>(SB)/8, $0x0707070707070707
GLOBL sevens<>(SB), RODATA, $8

DATA infinity<>(SB)/8, $const_unwatched
GLOBL infinity<>(SB), RODATA, $8

// More of the frame: sets of lanes.
#define held       40(SP) // one of the others is true
#define alone      48(SP) // neither is
#define asleep     56(SP) // one of the others is unchanged
#define wonLanes   64(SP)
#define lostLanes  72(SP)

#define holders    80      // by lane: the variable of the true other literal
#define spareMakes 144(SP) // for a run that keeps none

#define SMALL(field) (State_small+field)(DI)

// LOOK_UP finds 32 variables of the row in values, Y0, and in unchanged, Y1.
#define LOOK_UP(offset, variables, isTrue, isUnchanged) \
	VMOVDQU  (row_others+offset)(R9), variables        \
	VPSRLW   $4, variables, Y4                         \
	VPAND    Y3, Y4, Y4                                \
	VPSHUFB  Y4, Y2, Y4                                \
	VPSHUFB  variables, Y0, isTrue                     \
	VPSHUFB  variables, Y1, isUnchanged                \
	VPAND    Y4, isTrue, isTrue                        \
	VPAND    Y4, isUnchanged, isUnchanged              \
	VPCMPEQB Y4, isTrue, isTrue                        \
	VPCMPEQB Y4, isUnchanged, isUnchanged              \
	VPXOR    (row_negated+offset)(R9), isTrue, isTrue

// CLASSIFY sorts 32 lanes by their two other literals, and notes their holders.
#define CLASSIFY(offset, oneTrue, anyTrue, anyUnchanged) \
	LOOK_UP(offset, Y5, Y6, Y7)              \
	LOOK_UP(const_lanes+offset, Y8, Y9, Y10) \
	VPBLENDVB Y9, Y8, Y5, Y5                 \
	VMOVDQU   Y5, (holders+offset)(SP)       \
	VPXOR     Y6, Y9, Y5                     \
	VPOR      Y6, Y9, Y6                     \
	VPOR      Y7, Y10, Y7                    \
	VPMOVMSKB Y5, oneTrue                    \
	VPMOVMSKB Y6, anyTrue                    \
	VPMOVMSKB Y7, anyUnchanged

#define JOIN(high, low) \
	SHLQ $32, high \
	ORQ  high, low

// LANE_HOLDER sets BX to the clause's weight, and AX to the variable of its true other literal.
#define LANE_HOLDER \
	MOVWLZX row_words(R9)(SI*2), AX \
	MOVQ    (R10)(AX*8), BX         \
	MOVBLZX (holders+0)(SP)(SI*1), AX

#define WIN_LANE \
	TZCNTQ R12, SI \
	LANE_HOLDER    \
	CREDIT

#define LOSE_LANE \
	TZCNTQ R12, SI \
	LANE_HOLDER    \
	SHLQ   $4, AX  \
	SUBQ   BX, cell_score(R8)(AX*1)

// BIT_OF the variable in R15 leaves its byte in DX and its bit in AX.
#define BIT_OF \
	MOVL R15, DX \
	SHRL $4, DX  \
	XORL AX, AX  \
	BTSL DX, AX  \
	MOVL R15, DX \
	ANDL $15, DX

// VISIT does the held lanes of one literal. It pauses after each lane that is asleep, to wake its variable.
#define VISIT(ownLanes, LANE, stretch, lane, pause, done) \
stretch:                                  \
	MOVQ    asleep, AX                    \
	ANDQ    ownLanes, AX                  \
	BLSMSKQ AX, R12                       \
	ANDQ    ownLanes, R12                 \
	ANDQ    held, R12                     \
	JEQ     pause                         \
	XORQ    R12, held                     \
lane:                                     \
	LANE                                  \
	BLSRQ   R12, R12                      \
	JNE     lane                          \
pause:                                    \
	MOVQ    asleep, AX                    \
	ANDQ    ownLanes, AX                  \
	JEQ     done                          \
	TZCNTQ  AX, SI                        \
	MOVQ    State_truth(DI), BX           \
	MOVBLZX row_others(R9)(SI*1), R15     \
	MOVBLZX (row_others+const_lanes)(R9)(SI*1), AX \
	TESTB   $const_unchanged, (BX)(R15*2) \
	CMOVLEQ AX, R15                       \
	BIT_OF                                \
	XORB    AX, (State_small+small_unchanged)(DI)(DX*1) \
	WAKE(BX)                              \
	VMOVD   R15, X4                       \
	VPBROADCASTB X4, Y4                   \
	LANES_WITH(0, AX)                     \
	LANES_WITH(32, DX)                    \
	JOIN(DX, AX)                          \
	NOTQ    AX                            \
	ANDQ    AX, asleep                    \
	JMP     stretch                       \
done:

// LANES_WITH finds the variable that fills Y4 in 32 lanes.
#define LANES_WITH(offset, found) \
	VPCMPEQB  (row_others+offset)(R9), Y4, Y5             \
	VPCMPEQB  (row_others+const_lanes+offset)(R9), Y4, Y6 \
	VPOR      Y5, Y6, Y5                                  \
	VPMOVMSKB Y5, found

// LANE_CHANGED is for a clause that becomes true or false. It adds the clause to the list at R13,
// and leaves it in CX, its first word of status in AX, its weight in BX and its cost in DX.
#define LANE_CHANGED \
	TZCNTQ  R12, SI                       \
	MOVWLZX row_words(R9)(SI*2), AX       \
	MOVL    AX, CX                        \
	SHRL    $1, CX                        \
	MOVL    CX, (R13)                     \
	ADDQ    $4, R13                       \
	MOVQ    (R10)(AX*8), BX               \
	MOVQ    STATUS(status_costStride), DX \
	IMULQ   CX, DX                        \
	ADDQ    LAYOUT(Problem_costs), DX     \
	MOVQ    (DX), DX

// OTHER leaves one of the lane's variables in AX, and steps its makes.
#define OTHER(side, STEP) \
	MOVBLZX (row_others+side*const_lanes)(R9)(SI*1), AX \
	STEP    (R11)(AX*4)

// func updateSmall(s *State, v Var)
TEXT ·updateSmall(SB), NOSPLIT, $656-12
	MOVQ   s+0(FP), DI
	MOVL   v+8(FP), R15
	IMUL3Q $row__size, R15, R9
	ADDQ   LAYOUT(Problem_rows), R9

	VBROADCASTI128 SMALL(small_values), Y0
	VBROADCASTI128 SMALL(small_unchanged), Y1
	VPBROADCASTQ   bitOf<>(SB), Y2
	VPBROADCASTQ   sevens<>(SB), Y3
	CLASSIFY(0, R13, R12, BX)
	CLASSIFY(32, AX, CX, DX)
	JOIN(AX, R13)
	JOIN(CX, R12)
	JOIN(DX, BX)
	MOVQ           R13, held
	MOVQ           BX, asleep
	NOTQ           R12

	// Flip the variable, and mark it as unchanged if Changes are tracked.
	BIT_OF
	XORB    AX, (State_small+small_values)(DI)(DX*1)
	MOVQ    State_tracking(DI), CX
	ANDL    $CHANGES, CX
	CMOVLEQ CX, AX
	ORB     AX, (State_small+small_unchanged)(DI)(DX*1)
	IMUL3L  $(const_unchanged*0x101/CHANGES), CX, CX
	MOVQ    State_truth(DI), DX
	MOVWLZX (DX)(R15*2), AX
	ANDL    $0x101, AX
	ORL     AX, CX
	XORL    $0x101, CX
	MOVW    CX, (DX)(R15*2)
	ANDL    $1, AX
	MOVQ    row_own(R9)(AX*8), BX
	XORL    $1, AX
	MOVQ    row_own(R9)(AX*8), CX
	MOVQ    BX, wonLanes
	MOVQ    CX, lostLanes
	MOVQ    R12, alone

	// All the counts are known already.
	LEAQ    (BX)(CX*1), AX
	POPCNTQ AX, AX
	IMULQ   PRICE(prices_clause), AX
	ADDQ    PRICE(prices_flip), AX
	ANDQ    R12, BX
	ANDQ    R12, CX
	POPCNTQ BX, BX
	POPCNTQ CX, CX
	MOVQ    BX, (State_satisfied+LENGTH)(DI)
	MOVQ    CX, (State_falsified+LENGTH)(DI)
	LEAQ    (BX)(CX*1), DX
	IMUL3Q  $(const_changeTicks+3*const_literalTicks), DX, DX
	ADDQ    DX, AX
	ADDQ    AX, TICKS
	MOVQ    State_makes(DI), R11
	LEAQ    spareMakes, AX
	TESTQ   R11, R11
	CMOVQEQ AX, R11
	SUBL    BX, CX
	ADDL    CX, (R11)(R15*4)

	MOVQ State_cells(DI), R8
	MOVQ STATUS(status_words), R10
	MOVQ State_risen(DI), R14
	MOVQ (State_risen+LENGTH)(DI), AX
	LEAQ (R14)(AX*4), R14

	VISIT(wonLanes, WIN_LANE, winStretch, winLane, winPause, winDone)
	VISIT(lostLanes, LOSE_LANE, loseStretch, loseLane, losePause, loseDone)
	VZEROUPPER

	MOVQ State_satisfied(DI), R13
	MOVQ alone, R12
	ANDQ wonLanes, R12
	JEQ  enlist

delistLane:
	LANE_CHANGED
	SUBQ  DX, State_cost(DI)
	MOVL  (State_openEnd+4)(DI), CX
	DECL  CX
	MOVL  CX, (State_openEnd+4)(DI)
	MOVQ  State_open(DI), DX
	MOVL  (DX)(CX*4), CX
	MOVL  12(R10)(AX*8), AX         // the place
	MOVL  CX, (DX)(AX*4)
	ADDL  CX, CX
	MOVL  AX, 12(R10)(CX*8)
	OTHER(0, DECL)
	SHLQ  $4, AX
	SUBQ  BX, cell_score(R8)(AX*1)
	OTHER(1, DECL)
	SHLQ  $4, AX
	SUBQ  BX, cell_score(R8)(AX*1)
	BLSRQ R12, R12
	JNE   delistLane

enlist:
	MOVQ State_falsified(DI), R13
	MOVQ alone, R12
	ANDQ lostLanes, R12
	JEQ  finish

enlistLane:
	LANE_CHANGED
	ADDQ  DX, State_cost(DI)
	MOVL  (State_openEnd+4)(DI), R15
	MOVL  R15, 12(R10)(AX*8)
	MOVQ  State_open(DI), DX
	MOVL  CX, (DX)(R15*4)
	INCL  R15
	MOVL  R15, (State_openEnd+4)(DI)
	OTHER(0, INCL)
	CREDIT
	OTHER(1, INCL)
	CREDIT
	BLSRQ R12, R12
	JNE   enlistLane

finish:
	MOVL v+8(FP), AX
	MOVQ AX, DX
	SHLQ $4, DX
	MOVQ cell_score(R8)(DX*1), CX
	SUBQ CX, State_penalty(DI)
	NEGQ CX
	MOVQ CX, cell_score(R8)(DX*1)
	REPORT(AX, DX, CX, BX)
	SUBQ State_risen(DI), R14
	SHRQ $2, R14
	MOVQ R14, (State_risen+LENGTH)(DI)
	RET
