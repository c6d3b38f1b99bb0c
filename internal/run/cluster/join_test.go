package cluster

import (
	"os"
	"strings"
	"testing"

	"racetune/internal/base/input"
)

const sampleJoin = "testdata/join-v1.json"

func TestSampleJoinFile(t *testing.T) {
	join, err := readJoin(sampleJoin)
	check(t, err)
	spec, err := join.spec(sampleJoin)
	check(t, err)
	if join.URL != "tls://127.0.0.1:4222" || len(spec.Instances) != 1 || spec.Programs[""] == nil {
		t.Errorf("read %+v with target %+v", join, spec)
	}
}

func TestBadJoinFiles(t *testing.T) {
	sample, err := os.ReadFile(sampleJoin)
	check(t, err)
	for words, change := range map[string][2]string{
		"newer racetune":          {`"version": 1`, `"version": 2`},
		"no credentials":          {`"SAMPLE"`, `""`},
		"lacks version, url":      {`"tls://127.0.0.1:4222"`, `""`},
		"join.json:5: not a join": {`false,`, `no,`},
	} {
		_, err := parseJoin("join.json", strings.Replace(string(sample), change[0], change[1], 1))
		wantError(t, err, words)
	}
}

func FuzzJoinFile(f *testing.F) {
	sample, err := os.ReadFile(sampleJoin)
	check(f, err)
	f.Add(string(sample))
	f.Fuzz(func(t *testing.T, text string) {
		join, err := parseJoin("join.json", text)
		if err == nil {
			_, err = join.spec("join.json")
		}
		if err != nil && !input.IsBad(err) {
			t.Error(err)
		}
	})
}
