package instances

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// scanOrdinary is the parser's quick path. It reads numbers of up to seven digits, each followed
// by one blank or line feed, which is nearly all of any file. It returns the position of the
// first thing that it leaves to [parser.word].
func (p *parser) scanOrdinary(text []byte, i int) int {
	literals, largest := p.literals, uint64(p.variables)
	for i+9 <= len(text) {
		var negative uint64
		if text[i] == '-' {
			negative = 1
		}
		start := i + int(negative)
		value, digits := leadingNumber(binary.LittleEndian.Uint64(text[start:]))
		if uint(digits-1) >= 7 {
			break
		}
		after := text[start+digits]
		if after != ' ' && after != '\n' {
			break
		}
		if p.clauseLine == 0 && p.header.plain {
			p.open(1, false)
		}
		if p.clauseLine != 0 && value != 0 {
			literals = append(literals, int32((value^-negative)+negative))
			largest = max(largest, value)
		} else if negative != 0 || p.openWeight > math.MaxUint64-p.softWeight && !p.openHard {
			break // an error, which the slow path words
		} else if p.clauseLine == 0 && p.decimals+p.header.top.Places > 0 {
			break // a weight to scale
		} else if p.clauseLine == 0 {
			p.open(value, p.header.hasTop && value >= p.header.top.Digits)
		} else {
			p.literals, p.clauseLine = literals, 0
			p.endClause(p.openWeight, p.openHard)
		}
		if after == '\n' {
			p.line++
		}
		i = start + digits + 1
	}
	p.literals, p.variables = literals, int(largest)
	return i
}

// leadingNumber converts the decimal digits at the start of eight little-endian bytes all at once,
// so that numbers of mixed lengths cost no mispredicted branches.
func leadingNumber(word uint64) (value uint64, digits int) {
	const ones = 0x0101010101010101
	word ^= '0' * ones
	others := (word + 0x76*ones | word) & (0x80 * ones) // the top bit of each byte above 9
	digits = bits.TrailingZeros64(others) >> 3
	word <<= uint(64-8*digits) & 63
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32, digits
}
