package target

import "racetune/internal/run/program"

// IsFunction reports whether a client makes the runs.
func (s *Spec) IsFunction() bool {
	return s.Programs[""] != nil && s.Programs[""].Protocol == program.Function
}
