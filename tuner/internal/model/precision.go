package model

// lanes holds a value for each of the columns that one pass over the data handles.
type lanes struct{ a, b, c, d, e, f, g, h float64 }

const laneCount = 8

// A cell is an entry of a column that is not zero. The columns of conditional parameters have few.
type cell struct {
	row   int
	value float64
}

// precision is the Hessian of the negative log posterior in the weights. A fit spends most of its time here.
func (d *design) precision(pairs []Pair, curvature []float64) triangle {
	t, sparse := newTriangle(len(d.columns)), make([][]cell, len(d.columns))
	var scratch []cell
	for k, column := range d.columns {
		scratch = scratch[:0]
		for i := 0; i < len(column) && len(scratch) <= len(column)/2; i++ {
			if column[i] != 0 {
				scratch = append(scratch, cell{i, column[i]})
			}
		}
		if len(scratch) <= len(column)/2 {
			sparse[k] = append([]cell{}, scratch...)
		}
	}
	straight, bent := make([]lanes, len(d.offset)), make([]lanes, len(d.offset))
	for first := 0; first < len(t); first += laneCount {
		end := min(first+laneCount, len(t))
		interleave(straight, d.columns[first:end])
		spreadLanes(bent, straight, pairs, curvature)
		for l := range end {
			var s lanes
			if sparse[l] != nil {
				s = sparseDots(bent, sparse[l])
			} else {
				s = denseDots(bent, d.columns[l])
			}
			sums := [laneCount]float64{s.a, s.b, s.c, s.d, s.e, s.f, s.g, s.h}
			for k := max(first, l); k < end; k++ {
				t[k][l] = sums[k-first]
			}
		}
	}
	for k := range t {
		t[k][k]++
	}
	return t
}

// interleave repeats the last column if there are too few.
func interleave(into []lanes, columns [][]float64) {
	var c [laneCount][]float64
	for k := range c {
		c[k] = columns[min(k, len(columns)-1)]
	}
	for i := range into {
		into[i] = lanes{c[0][i], c[1][i], c[2][i], c[3][i], c[4][i], c[5][i], c[6][i], c[7][i]}
	}
}

// spreadLanes is spread for each lane, and overwrites into.
func spreadLanes(into, v []lanes, pairs []Pair, curvature []float64) {
	clear(into)
	for i, p := range pairs {
		x, y, w := &v[p.Winner], &v[p.Loser], curvature[i]
		a, b, c, d := w*(x.a-y.a), w*(x.b-y.b), w*(x.c-y.c), w*(x.d-y.d)
		e, f, g, h := w*(x.e-y.e), w*(x.f-y.f), w*(x.g-y.g), w*(x.h-y.h)
		x, y = &into[p.Winner], &into[p.Loser]
		x.a, x.b, x.c, x.d, x.e, x.f, x.g, x.h = x.a+a, x.b+b, x.c+c, x.d+d, x.e+e, x.f+f, x.g+g, x.h+h
		y.a, y.b, y.c, y.d, y.e, y.f, y.g, y.h = y.a-a, y.b-b, y.c-c, y.d-d, y.e-e, y.f-f, y.g-g, y.h-h
	}
}

// The sums below are separate variables because the compiler keeps only those in registers.

func denseDots(rows []lanes, column []float64) lanes {
	var a, b, c, d, e, f, g, h float64
	for i, x := range column[:len(rows)] {
		r := &rows[i]
		a, b, c, d, e, f, g, h = a+x*r.a, b+x*r.b, c+x*r.c, d+x*r.d, e+x*r.e, f+x*r.f, g+x*r.g, h+x*r.h
	}
	return lanes{a, b, c, d, e, f, g, h}
}

func sparseDots(rows []lanes, column []cell) lanes {
	var a, b, c, d, e, f, g, h float64
	for _, cell := range column {
		x, r := cell.value, &rows[cell.row]
		a, b, c, d, e, f, g, h = a+x*r.a, b+x*r.b, c+x*r.c, d+x*r.d, e+x*r.e, f+x*r.f, g+x*r.g, h+x*r.h
	}
	return lanes{a, b, c, d, e, f, g, h}
}
