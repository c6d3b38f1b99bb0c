// Package serve lets another process make a job's runs. They talk in lines of JSON, as docs/python.md describes.
package serve

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"strings"
	"sync"

	"golang.org/x/sync/semaphore"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/run/target"
	"racetune/internal/table"
)

const (
	version = 1
	// A note keeps its cause, and the end of a traceback, which says most.
	longestCause, longestDetail = 200, 4000
)

// A message goes to the client. Its type decides which fields it has.
type message struct {
	Type     string          `json:"type"`
	Version  int             `json:"version,omitempty"`
	ID       int             `json:"id,omitempty"`
	Config   *table.Config   `json:"config,omitempty"`
	Instance string          `json:"instance,omitempty"`
	Seed     uint64          `json:"seed,omitempty"`
	Phase    string          `json:"phase,omitempty"`
	Fraction *float64        `json:"fraction,omitempty"`
	Text     string          `json:"text,omitempty"`
	Table    json.RawMessage `json:"table,omitempty"`
}

// An answer is the client's word on one run.
type answer struct {
	ID       int                `json:"id"`
	Cost     *float64           `json:"cost"`
	Measures map[string]float64 `json:"measures"`
	Seconds  float64            `json:"seconds"`
	Error    string             `json:"error"`
}

// A Client is the process at the other end.
type Client struct {
	sending sync.Mutex
	out     *json.Encoder

	mu      sync.Mutex
	asked   int
	waiting map[int]chan answer
}

// Greet begins the talk. The context that it returns ends when the client closes its side,
// or says what makes no sense, which is then the cause.
func Greet(ctx context.Context, in io.Reader, out io.Writer) (*Client, context.Context) {
	c := &Client{out: json.NewEncoder(out), waiting: map[int]chan answer{}}
	ctx, cancel := context.WithCancelCause(ctx)
	go func() { cancel(c.listen(bufio.NewReader(in))) }()
	_ = c.send(message{Type: "hello", Version: version}) // a client that is gone shows in listen
	return c, ctx
}

func (c *Client) send(m message) error {
	c.sending.Lock()
	defer c.sending.Unlock()
	return c.out.Encode(m)
}

func (c *Client) listen(in *bufio.Reader) error {
	for line := 1; ; line++ {
		text, err := in.ReadString('\n')
		if err != nil {
			return nil // a last line without its end is that of a client that was killed
		}
		if strings.TrimSpace(text) == "" {
			continue
		}
		if err := c.take(text); err != nil {
			return input.Errorf("standard input", line, "%w", err)
		}
	}
}

func (c *Client) take(text string) error {
	var a answer
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&a); err != nil {
		return err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case c.waiting[a.ID] == nil:
		return errors.New("no run with this id waits for an answer")
	case (a.Cost == nil) == (a.Error == ""):
		return errors.New("an answer has either a cost or an error")
	}
	c.waiting[a.ID] <- a
	delete(c.waiting, a.ID)
	return nil
}

// Runner asks the client for at most so many runs at once.
func (c *Client) Runner(spec *target.Spec, workers int) run.Runner {
	slots := semaphore.NewWeighted(int64(workers))
	return run.Func(func(ctx context.Context, request run.Request) (objective.Result, error) {
		if err := slots.Acquire(ctx, 1); err != nil {
			return objective.Result{}, err
		}
		defer slots.Release(1)
		m := message{Type: "run", Config: new(table.ConfigOf(spec.Space, request.Config)), Instance: spec.Instances[request.Instance].Argument, Seed: request.Seed}
		answered := make(chan answer, 1)
		c.mu.Lock()
		c.asked++
		m.ID, c.waiting[c.asked] = c.asked, answered
		c.mu.Unlock()
		if err := c.send(m); err != nil {
			return objective.Result{}, err
		}
		select {
		case <-ctx.Done():
			return objective.Result{}, ctx.Err()
		case a := <-answered:
			return a.result(spec, request), nil
		}
	})
}

func (a answer) result(spec *target.Spec, request run.Request) objective.Result {
	r := objective.Result{Seconds: max(a.Seconds, 0), Measures: objective.NewMeasures(a.Measures)}
	switch {
	case a.Cost == nil:
		cause, detail, _ := strings.Cut(term.CleanLines(a.Error), "\n")
		note := cause[:min(len(cause), longestCause)] + "\n" + detail[max(len(detail)-longestDetail, 0):]
		r.Status, r.Note = objective.Crashed, strings.TrimSpace(strings.ToValidUTF8(note, ""))
	case spec.Runtime && *a.Cost < 0:
		r.Status, r.Note = objective.Crashed, "its run time is negative"
	case spec.Runtime && !request.Cutoff.IsZero() && *a.Cost >= request.Cutoff.Amount:
		r.Status, r.Value = objective.Timeout, request.Cutoff.Amount
	case spec.Maximise:
		r.Value = -*a.Cost
	default:
		r.Value = *a.Cost
	}
	return objective.Sanitised(r)
}

// Console sends the job's notes and progress.
func (c *Client) Console() *term.Console {
	console := term.NewConsole(notes{c})
	console.OnProgress = func(phase string, fraction float64, text string) {
		_ = c.send(message{Type: "progress", Phase: phase, Fraction: new(min(fraction, 1)), Text: text}) // the next run would fail too
	}
	return console
}

type notes struct{ *Client }

func (n notes) Write(text []byte) (int, error) {
	if note := strings.TrimSpace(string(text)); note != "" {
		return len(text), n.send(message{Type: "note", Text: note})
	}
	return len(text), nil
}

// Done sends what tune would print, with --json and without.
func (c *Client) Done(document json.RawMessage, text string) error {
	return c.send(message{Type: "done", Table: document, Text: text})
}
