package target

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"racetune/internal/objective"
	"racetune/internal/run/program"
)

func TestSignalJustAfterAResultVoidsIt(t *testing.T) {
	spec := &Spec{Programs: map[string]*program.Spec{"": {}}}
	voided := func(status objective.Status) (voided bool) {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
			defer cancel()
			voided = spec.Linger(ctx, objective.Result{Status: status}) != nil
		})
		return voided
	}
	if !voided(objective.Crashed) || voided(objective.OK) != scheduled() {
		t.Error("outside a scheduler's job, failures alone are held back")
	}
	if t.Setenv("SLURM_JOB_ID", "7"); !voided(objective.OK) {
		t.Error("in a scheduler's job, every result is held back")
	}
}
