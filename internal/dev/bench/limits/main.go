// Command limits makes the runs of compare.py, which sets racetune beside Optuna on problems with two objectives.
//
// It prints the problem that its argument names, and then answers each request on standard input, in JSON.
package main

import (
	"encoding/json"
	"errors"
	"io"
	"log"
	"os"

	"racetune/space"
)

// A request asks for the means over so many instances, from the first on.
type request struct {
	Config                map[string]string
	Variant, First, Count int
	Seed                  uint64
}

// parameter is as a scenario writes it.
type parameter struct {
	Type    string    `json:"type"`
	Range   []float64 `json:"range,omitempty"`
	Values  []string  `json:"values,omitempty"`
	Log     bool      `json:"log,omitempty"`
	Default string    `json:"default"`
	When    string    `json:"when,omitempty"`
}

func main() {
	log.SetFlags(0)
	p, known := problems[os.Args[len(os.Args)-1]]
	if !known {
		log.Fatal("usage: limits swarm|genetic|ants|convex|concave")
	}
	if err := p.serve(json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)); !errors.Is(err, io.EOF) {
		log.Fatal("limits: ", err)
	}
}

func (p problem) serve(in *json.Decoder, out *json.Encoder) error {
	s, err := space.New(p.params)
	if err != nil {
		return err
	}
	if err := errors.Join(out.Encode(p.limit), p.describe(out)); err != nil {
		return err
	}
	for {
		var r request
		if err := in.Decode(&r); err != nil {
			return err
		}
		var settings []space.Setting
		for name, value := range r.Config {
			settings = append(settings, space.Setting{Name: name, Value: value})
		}
		config, err := s.Parse(settings)
		if err != nil {
			return err
		}
		means := map[string]float64{}
		for i := range r.Count {
			cost, work := p.run(config, r.Variant, r.First+i, r.Seed+uint64(i))
			means["cost"] += cost / float64(r.Count)
			means["work"] += work / float64(r.Count)
		}
		if err := out.Encode(means); err != nil {
			return err
		}
	}
}

func (p problem) describe(out *json.Encoder) error {
	described := map[string]parameter{}
	for _, param := range p.params {
		d := parameter{Type: param.Kind.String(), Values: param.Values, Log: param.Log, Default: param.Default, When: param.When}
		if param.Numeric() {
			d.Range = []float64{param.Low, param.High}
		}
		described[param.Name] = d
	}
	return out.Encode(described)
}
