package report

import "testing"

func TestAbsolutePathsAreLeftOut(t *testing.T) {
	for text, want := range map[string]string{
		"tune '/home/a b/job/s.yaml' --start=/data/x/t.yaml": "tune 's.yaml' --start=…/t.yaml",
		`File "/usr/lib/python/os.py", line 3`:               `File "…/os.py", line 3`,
		"error:/tmp/run-1/formula.cnf":                       "error:…/formula.cnf",
		"cc -I/home/a/inc 2>/home/a/log":                     "cc -I…/inc 2>…/log",
		"no `/home/a/x` or ‘/home/a/y’":                      "no `…/x` or ‘…/y’",
		"a/b/c.cnf, 3 / 4, https://example.org/a/b":          "a/b/c.cnf, 3 / 4, https://example.org/a/b",
	} {
		if got := withoutAbsolutePaths(text, "/home/a b/job"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
