package objective

import (
	"math"
	"testing"
)

func TestAStoppedRunIsPricedWhereItStopped(t *testing.T) {
	slow := Result{Value: 100, Progress: "1:200 10:150 90:100"}
	behind, ahead := CutShort([]Point{{1, 300}, {9, 160}, {11, 1}}, 10), CutShort([]Point{{5, 140}}, 10)
	o := Objective{Goal: Mean}
	losses := o.Losses([]Result{slow, behind, ahead, CutShort(nil, 10)}, math.NaN())
	if losses[1] != 110 || losses[2] != 90 || losses[3] <= 110 || o.Ruinous(behind) {
		t.Errorf("the losses are %v", losses)
	}
	if losses := o.Losses([]Result{behind, CutShort([]Point{{5, 170}, {15, 50}}, 20)}, math.NaN()); losses[0] != 160 || losses[1] != 170 {
		t.Errorf("without a finished run, the losses are %v", losses)
	}
}

func TestArea(t *testing.T) {
	for progress, want := range map[Progress]float64{
		"0:7": 7, "0:-7": -7, "0:0": 0,
		"50:9":            19,     // half the score of 1/10
		"0:3 50:1 100:0":  5. / 3, // the mean of 1/4 and 1/2
		"0:-10 75:-50":    -20,
		"0:1e90 1e-9:100": 100,
	} {
		if got, ok := progress.Area(100); !ok || math.Abs(got-want) > 1e-6 {
			t.Errorf("%s: got %v, want %v", progress, got, want)
		}
	}
	if _, ok := Progress("100:5").Area(100); ok {
		t.Error("a solution at the very end has a score")
	}
}
