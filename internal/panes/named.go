package panes

import (
	"fmt"
	"strings"

	"github.com/matscale/matscale/internal/scene"
)

func named() []scene.Pane {
	return []scene.Pane{
		Heatmap, BeforeAfter, Inside, Objective, Gradient, Code, Variables, Guarantees, Matrix, Inspector,
		Curves, Standings, Blocks, Verdict, Findings, Landscape, Ball, Weights, Steps, Direction, Shares, Growth, Laws,
	}
}

// Names lists the panes that a flag or a lesson may ask for.
func Names() (names []string) {
	for _, p := range named() {
		names = append(names, p.Name())
	}
	return names
}

// Named returns the pane with one of those names.
func Named(name string) (scene.Pane, error) {
	for _, p := range named() {
		if strings.EqualFold(name, p.Name()) {
			return p, nil
		}
	}
	return nil, fmt.Errorf("unknown pane %q; choose from %s", name, strings.Join(Names(), ", "))
}
