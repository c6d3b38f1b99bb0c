package study

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"strconv"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/space"
)

// Phase says what a run was for.
type Phase string

// Tuning runs choose the table; test runs judge it afterwards. Referee runs show what the
// baseline says about an instance on which a claim is in doubt. The last two are the runs of those commands.
const (
	Tuning    Phase = "tuning"
	Test      Phase = "test"
	Referee   Phase = "referee"
	Ablation  Phase = "ablate"
	Benchmark Phase = "bench"
)

// Run is one finished run. Target, Config, InstanceDigest, Seed and Cutoff identify it by content,
// so it stays true whatever a later tuner decides.
type Run struct {
	Phase          Phase
	Stage          int
	Trial          int
	Target         string          // digest of the solver
	Config         []space.Setting // in the joint space
	Instance       string
	InstanceDigest string
	Seed           uint64
	Cutoff         run.Cutoff
	Cap            float64
	Envelope       objective.Envelope
	objective.Result
}

// record is a run as the database holds it.
type record struct {
	phase                       string
	stage, trial                int
	target, settings            string
	instance, instanceDigest    string
	seed, cutoff, status, exact string
	cap, value, effort, seconds sql.NullFloat64
	note, progress, claim       string
	measures, envelope, work    string
}

func encode(run Run) (record, error) {
	pairs := make([][2]string, len(run.Config))
	for i, setting := range run.Config {
		pairs[i] = [2]string{setting.Name, setting.Value}
	}
	settings, err := json.Marshal(pairs)
	status, statusErr := run.Status.MarshalText()
	r := record{
		phase: string(run.Phase), stage: run.Stage, trial: run.Trial,
		target: run.Target, settings: string(settings),
		instance: run.Instance, instanceDigest: run.InstanceDigest,
		seed: strconv.FormatUint(run.Seed, 10), status: string(status), exact: strconv.FormatUint(run.Exact, 10),
		cap: toReal(run.Cap), value: toReal(run.Value), effort: toReal(run.Effort), seconds: toReal(run.Seconds),
		note: run.Note, progress: string(run.Progress), claim: run.Claim.String(), measures: string(run.Measures),
	}
	if r.envelope = string(run.Envelope); run.Work > 0 {
		r.work = strconv.FormatFloat(run.Work, 'f', -1, 64)
	}
	if !run.Cutoff.IsZero() {
		r.cutoff = run.Cutoff.String()
	}
	return r, errors.Join(err, statusErr)
}

// decode fills in all but Config, which many runs share.
func (r record) decode() (Run, error) {
	stored := Run{
		Phase: Phase(r.phase), Stage: r.stage, Trial: r.trial, Target: r.target,
		Instance: r.instance, InstanceDigest: r.instanceDigest, Cap: fromReal(r.cap),
		Result: objective.Result{Value: fromReal(r.value), Effort: fromReal(r.effort), Seconds: fromReal(r.seconds), Note: r.note},
	}
	stored.Progress, stored.Measures = objective.Progress(r.progress), objective.Measures(r.measures)
	var seedErr, exactErr, cutoffErr, workErr error
	if stored.Envelope = objective.Envelope(r.envelope); r.work != "" {
		stored.Work, workErr = strconv.ParseFloat(r.work, 64)
	}
	stored.Seed, seedErr = strconv.ParseUint(r.seed, 10, 64)
	stored.Exact, exactErr = strconv.ParseUint(r.exact, 10, 64)
	if r.cutoff != "" {
		stored.Cutoff, cutoffErr = run.ParseCutoff(r.cutoff)
	}
	statusErr := stored.Status.UnmarshalText([]byte(r.status))
	return stored, errors.Join(seedErr, exactErr, cutoffErr, workErr, statusErr, stored.Claim.UnmarshalText([]byte(r.claim)))
}

func decodeSettings(text string) ([]space.Setting, error) {
	var pairs [][2]string
	err := json.Unmarshal([]byte(text), &pairs)
	settings := make([]space.Setting, len(pairs))
	for i, pair := range pairs {
		settings[i] = space.Setting{Name: pair[0], Value: pair[1]}
	}
	return settings, err
}

// checksum is part of the stored format.
func (r record) checksum() int64 {
	sum := crc32.NewIEEE()
	for _, text := range []string{r.phase, r.target, r.settings, r.instance, r.instanceDigest, r.seed, r.cutoff, r.status, r.exact, r.note} {
		sum.Write(append([]byte(text), 0))
	}
	fmt.Fprint(sum, r.stage, r.trial)
	for _, number := range []sql.NullFloat64{r.cap, r.value, r.effort, r.seconds} {
		fmt.Fprintf(sum, " %x", math.Float64bits(number.Float64))
	}
	sum.Write([]byte(r.progress + r.claim + r.measures + r.envelope + r.work)) // nothing, for a run of version 1
	return int64(sum.Sum32())
}

// toReal does what SQLite would do unasked: NaN becomes NULL, and zero loses its sign.
func toReal(x float64) sql.NullFloat64 {
	if x == 0 || math.IsNaN(x) {
		return sql.NullFloat64{Valid: x == 0}
	}
	return sql.NullFloat64{Float64: x, Valid: true}
}

func fromReal(x sql.NullFloat64) float64 {
	if !x.Valid {
		return math.NaN()
	}
	return x.Float64
}
