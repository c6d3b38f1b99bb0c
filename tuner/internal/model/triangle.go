package model

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A triangle is a lower triangular matrix: row i has i+1 entries. Gonum's
// Cholesky would also estimate a condition number and start goroutines, which
// costs more than the factorisation at these sizes.
type triangle [][]float64

func newTriangle(n int) triangle {
	t, cells := make(triangle, n), make([]float64, n*(n+1)/2)
	for i := range t {
		t[i], cells = cells[:i+1], cells[i+1:]
	}
	return t
}

// factorise replaces the lower half of a matrix, which must exceed the
// identity, by its Cholesky factor.
func (t triangle) factorise() {
	for i, row := range t {
		t[:i].solve(row[:i])
		row[i] = math.Sqrt(max(row[i]-floats.Dot(row[:i], row[:i]), 1))
	}
}

// solve replaces v by t⁻¹v.
func (t triangle) solve(v []float64) { t.solveFrom(0, v) }

// solveFrom is solve for a vector that is zero before the given entry.
func (t triangle) solveFrom(first int, v []float64) {
	for i := first; i < len(t); i++ {
		v[i] = (v[i] - floats.Dot(t[i][first:i], v[first:i])) / t[i][i]
	}
}

// solveTransposed replaces v by t⁻ᵀv.
func (t triangle) solveTransposed(v []float64) {
	for i := len(t) - 1; i >= 0; i-- {
		v[i] /= t[i][i]
		floats.AddScaled(v[:i], -v[i], t[i][:i])
	}
}

// inverseDiagonal returns the diagonal of the inverse of t tᵀ.
func (t triangle) inverseDiagonal() []float64 {
	diagonal, v := make([]float64, len(t)), make([]float64, len(t))
	for i := range t {
		clear(v[i:])
		v[i] = 1
		t.solveFrom(i, v)
		diagonal[i] = floats.Dot(v[i:], v[i:])
	}
	return diagonal
}
