package peers

import (
	"bytes"
	"fmt"
	"os/exec"
)

// Output runs a program and returns what it prints. An error has the call and its standard error.
func Output(program string, args ...string) ([]byte, error) {
	var notes bytes.Buffer
	command := exec.Command(program, args...)
	command.Stderr = &notes
	out, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%v: %w\n%s", command, err, &notes)
	}
	return out, nil
}
