package instances_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"racetune/instances"
	"racetune/instances/generate"
)

func BenchmarkLoad(b *testing.B) {
	formula, err := generate.KSAT{Variables: 250_000, Clauses: 1_000_000, K: 3}.Generate(1)
	if err != nil {
		b.Fatal(err)
	}
	var text bytes.Buffer
	if err := formula.Write(&text); err != nil {
		b.Fatal(err)
	}
	path := filepath.Join(b.TempDir(), "random.cnf")
	if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
		b.Fatal(err)
	}
	b.SetBytes(int64(text.Len()))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := instances.Load(path); err != nil {
			b.Fatal(err)
		}
	}
}
