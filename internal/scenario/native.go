package scenario

import "racetune/internal/input"

func isNative(string) bool { return false }

func loadNative(path, _ string) (*Scenario, error) {
	return nil, input.Errorf(path, 0, "native scenarios cannot be read yet")
}
