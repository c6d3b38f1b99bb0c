package cluster

import (
	"testing"

	"racetune/internal/base/input"
)

func TestSbatchOptions(t *testing.T) {
	const window = 40
	for text, jobs := range map[string]int{
		"--time=10":                  40,
		"-p short -c 16":             3,
		"--cpus-per-task=8":          5,
		"-c4 --comment 'a b'":        10,
		"--array=0-9":                10,
		"-a 1,3,10-20:5":             5,
		"--array 1-100%7":            7,
		"-a1-5 --array=1-2 -c 64":    2,
		"--array=9-1":                0,
		"--array=many":               0,
		"sbatch --time=10":           0,
		"--comment 'open":            0,
		"--wrap=true":                0,
		"--array=1-3 --clusters=far": 3,
		"--nodes=1 --ntasks=16":      3,
		"-n4 --cpus-per-t 5":         2,
		"--ntasks-per-node=8":        5,
		"--mincpus=20":               2,
		"--arr=1-6":                  6,
		"-Hc8 -Jwait":                5,
		"--exclusive -a 1-2":         2,
		"--exclusive":                0,
		"-N2":                        0,
		"-HW":                        0,
		"--wait-all-nodes=1 -c40":    1,
		"--test":                     0,
		"-n1 : -n2":                  0,
	} {
		got, err := parseSbatchOptions(text, window)
		if got.jobs != jobs || input.IsBad(err) != (jobs == 0) {
			t.Errorf("%s: %d jobs, %v; want %d", text, got.jobs, err, jobs)
		}
	}
}

func FuzzSbatchOptions(f *testing.F) {
	f.Add("-c4 --array=1,5-20:3%4 --comment 'a b'")
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := parseSbatchOptions(text, 8); err == nil && got.jobs < 1 || err != nil && !input.IsBad(err) {
			t.Errorf("%d jobs, %v", got.jobs, err)
		}
	})
}
