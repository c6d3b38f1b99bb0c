package run

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math"
	"strconv"
)

// Digest identifies a list of texts.
func Digest(parts ...string) string {
	h := sha256.New()
	for _, part := range parts {
		fmt.Fprintf(h, "%d:%s", len(part), part)
	}
	return hex.EncodeToString(h.Sum(nil))
}

// Seed derives a run's seed from some texts. It fits the 31 bits that any program takes.
func Seed(parts ...string) uint64 {
	n, _ := strconv.ParseUint(Digest(parts...)[:15], 16, 64) // a digest is hexadecimal
	return 1 + n%math.MaxInt32
}
