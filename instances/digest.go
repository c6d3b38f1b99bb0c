package instances

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
)

// Digest identifies the formula's content as 64 hexadecimal digits. Compression, comments, line
// ends and the way hard clauses are marked do not change it; the order of clauses does.
// The first call takes one pass over the formula; later ones are free.
func (f *Formula) Digest() string {
	f.digestOnce.Do(func() {
		const block = 16 << 10
		hash := sha256.New()
		buffer := binary.AppendUvarint(make([]byte, 0, 2*block), uint64(f.variables))
		for i := range f.ends {
			clause := f.Clause(i)
			head := uint64(len(clause)) << 1
			if f.Hard(i) {
				head |= 1
			}
			buffer = binary.AppendUvarint(binary.AppendUvarint(buffer, head), f.Weight(i))
			for _, literal := range clause {
				buffer = binary.LittleEndian.AppendUint32(buffer, uint32(literal))
			}
			if len(buffer) >= block {
				hash.Write(buffer)
				buffer = buffer[:0]
			}
		}
		if f.decimals > 0 { // one byte, which no clause can be
			buffer = append(buffer, byte(f.decimals))
		}
		hash.Write(buffer)
		f.digest = hex.EncodeToString(hash.Sum(nil))
	})
	return f.digest
}
