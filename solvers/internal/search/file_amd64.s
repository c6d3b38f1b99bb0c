//go:build !purego

#include "go_asm.h"
#include "textflag.h"

#define RANKING(field) (State_ranking+field)(DI)

// func fileExact(s *State, variables []Var) int
//
// DI is the State, R8 the levels and R9 the filings. SI counts the variables, and AX is the one at hand.
TEXT ·fileExact(SB), NOSPLIT, $0-40
	MOVQ s+0(FP), DI
	MOVQ RANKING(ranking_levels), R8
	MOVQ RANKING(ranking_filed), R9
	MOVQ levels_top(R8), R14
	XORL SI, SI
	JMP  more

next:
	MOVQ variables_base+8(FP), AX
	MOVL (AX)(SI*4), AX
	MOVQ AX, R10
	SHLQ $4, R10
	ADDQ State_cells(DI), R10
	MOVQ cell_score(R10), R11
	LEAQ (1<<const_exactBits)(R11), BX
	CMPQ BX, $(2<<const_exactBits)
	JCC  done

	// BX is the new level and R11 the new watch. CX is 0 if the variable is eligible.
	ADDL    $(const_zeroLevel-(1<<const_exactBits)), BX
	MOVQ    State_truth(DI), CX
	MOVBLZX (CX)(AX*2), CX
	ANDL    $const_unchanged, CX
	MOVQ    RANKING(ranking_barred), DX
	ORB     (DX)(AX*1), CX
	MOVQ    State_makes(DI), DX
	TESTQ   DX, DX
	JEQ     3(PC)
	CMPL    (DX)(AX*4), $1
	ADCL    $0, CX
	XORL    DX, DX
	MOVQ    $(-1<<63), R12
	TESTL   CX, CX
	CMOVLNE DX, BX
	CMOVQNE R12, R11

	// R13 is the new level's slice, which must have room.
	LEAQ (BX)(BX*2), R13
	LEAQ levels_members(R8)(R13*8), R13
	MOVQ 8(R13), CX
	CMPQ CX, 16(R13)
	JEQ  done
	MOVQ R11, cell_watch(R10)

	// The last member of the old level, CX, takes the variable's place.
	MOVL  filing_level(R9)(AX*8), CX
	MOVL  filing_place(R9)(AX*8), R10
	LEAQ  (CX)(CX*2), R11
	MOVQ  levels_members(R8)(R11*8), R12
	MOVQ  (levels_members+8)(R8)(R11*8), R15
	DECQ  R15
	SETEQ DX
	MOVQ  R15, (levels_members+8)(R8)(R11*8)
	MOVL  (R12)(R15*4), R15
	MOVL  R15, (R12)(R10*4)
	MOVL  R10, filing_place(R9)(R15*8)
	SHLQ  CX, DX
	NOTQ  DX
	SHRL  $6, CX
	ANDQ  DX, levels_used(R8)(CX*8)

	MOVQ    8(R13), CX
	MOVQ    (R13), DX
	MOVL    AX, (DX)(CX*4)
	MOVL    BX, filing_level(R9)(AX*8)
	MOVL    CX, filing_place(R9)(AX*8)
	INCQ    CX
	MOVQ    CX, 8(R13)
	XORL    DX, DX
	BTSQ    BX, DX
	SHRL    $6, BX
	ORQ     DX, levels_used(R8)(BX*8)
	CMPQ    BX, R14
	CMOVQGT BX, R14
	INCQ    SI

more:
	CMPQ SI, variables_len+16(FP)
	JLT  next

done:
	MOVQ R14, levels_top(R8)
	MOVQ SI, ret+32(FP)
	RET
