//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func settle(s *State, ceiling int64, newest uint64) Var
//
// SI and BX are the next and the end of risen, DI the end of what is kept.
// R12 and R13 are the best score and stamp. Nothing branches on a variable.
TEXT ·settle(SB), NOSPLIT, $0-28
	MOVQ s+0(FP), AX
	MOVQ State_cells(AX), R8
	MOVQ State_flipped(AX), R9
	MOVQ State_forbidden(AX), R10
	MOVQ State_risen(AX), SI
	MOVQ (State_risen+8)(AX), BX
	LEAQ (SI)(BX*4), BX
	MOVQ SI, DI
	XORL R12, R12
	XORL R13, R13
	XORL R14, R14
	CMPQ SI, BX
	JEQ  done

next:
	MOVL (SI), AX
	ADDQ $4, SI
	MOVL AX, (DI)
	LEAQ (AX)(AX*1), R11
	MOVQ cell_score(R8)(R11*8), CX

	// DX is all ones if the variable stays.
	MOVQ CX, DX
	NEGQ DX
	SARQ $63, DX
	ANDQ DX, CX
	MOVQ DX, R15
	SHRQ $1, R15
	MOVQ R15, cell_watch(R8)(R11*8)
	ANDL $4, DX
	ADDQ DX, DI

	// CX is the score to compare: 0 if the variable is out.
	CMPQ    CX, ceiling+8(FP)
	CMOVQGT ceiling+8(FP), CX
	TESTB   $const_unchanged, (R10)(AX*2)
	CMOVQNE R14, CX
	MOVQ    (R9)(AX*8), DX
	CMPQ    DX, newest+16(FP)
	CMOVQHI R14, CX
	SHLQ    $const_variableBits, DX
	ORQ     AX, DX

	// The borrow of (R12, DX) - (CX, R13) says that this one is better.
	MOVQ    R12, R15
	CMPQ    DX, R13
	SBBQ    CX, R15
	CMOVQCS CX, R12
	CMOVQCS DX, R13
	CMPQ    SI, BX
	JCS     next

done:
	MOVQ    s+0(FP), AX
	SUBQ    State_risen(AX), DI
	SHRQ    $2, DI
	MOVQ    DI, (State_risen+8)(AX)
	ANDL    $((1<<const_variableBits)-1), R13
	MOVL    $const_None, CX
	TESTQ   R12, R12
	CMOVLEQ CX, R13
	MOVL    R13, ret+24(FP)
	RET
