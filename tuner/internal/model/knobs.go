package model

// K holds the method's constants.
var K = struct {
	Knee, Decay, Pull, PullSpread, Threshold, Centres, Interest, Focus, Kernel0, Scale0, Typical, Strength, KernelStrength, Power, Reach, Bound, Newton float64
	Bold, BoldEnd, Temp, TempEnd, Block, Initial, Race, Refit, Trust, Tidy, Open, LogSD, Allow, Centre, Tilt, Info, Scatter, A, B, C                                  float64
}{
	Knee: 3.6, Decay: 1, Pull: 0.3, PullSpread: 0.5, Threshold: 0.5, Centres: 2.5, Interest: 2, Focus: 6, Kernel0: 0.7, Scale0: 0.6, Typical: 1.1,
	Strength: 0.8, Info: 4, Tilt: 0.5, KernelStrength: 2, Power: 1, Reach: 1.5, Bound: 0.35, Newton: 4,
	Bold: 1.1, BoldEnd: 1.15, Temp: 0.2, TempEnd: 0.13, Block: 16, Initial: 0.05, Race: 0.05, Refit: 0.08, Trust: 0.1, Tidy: 0.01, Open: 1, A: 2, LogSD: 1.15, Allow: 0.03, Scatter: 0.1, B: 20, C: 4,
}

// Reset applies changed constants.
func Reset() { setAmplitudes() }
