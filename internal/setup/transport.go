package setup

// Transport is a result under a kernel, in the units of the costs.
type Transport struct {
	Cost float64 // Σ plan·cost, with no entropy term

	// An entry of the plan is exp((F[i] + G[j] − cost)/Kernel). A masked line has -Inf.
	F, G []float64
}

// Transport returns the plan's cost and its potentials. The input must be a cost.
func (s *Setup) Transport(r Result) Transport {
	potentials := func(logs []float64) []float64 {
		all := make([]float64, len(logs))
		for k, log := range logs {
			all[k] = s.Spec.Kernel * log
		}
		return all
	}
	t := Transport{F: potentials(r.Rows), G: potentials(r.Cols)}
	for k, amount := range r.Table().Real {
		if amount != 0 { // a forbidden route carries nothing, at an infinite cost
			t.Cost += s.Table.Real[k] * amount
		}
	}
	return t
}
