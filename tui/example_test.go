package tui_test

import (
	"context"
	"log"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/tui"
)

func smallProblem() *engine.Problem {
	a, err := engine.NewMatrix(engine.Entries{Rows: 2, Cols: 3, Values: []float64{2, 5, 9, 3, 6, 7}})
	if err != nil {
		log.Fatal(err)
	}
	p, err := engine.NewProblem(a, []float64{120, 80}, []float64{50, 115, 35})
	if err != nil {
		log.Fatal(err)
	}
	return p
}

func ExampleWatch() {
	if err := tui.Watch(context.Background(), smallProblem(), engine.Options{Algorithm: engine.RAS}); err != nil {
		log.Fatal(err)
	}
}

// host shows the visualizer above a line of its own.
type host struct{ scaling tui.Model }

func (h host) Init() tea.Cmd { return h.scaling.Init() }

func (h host) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch size := msg.(type) {
	case tui.QuitMsg:
		return h, tea.Quit
	case tea.WindowSizeMsg:
		msg = tea.WindowSizeMsg{Width: size.Width, Height: size.Height - 1}
	}
	var cmd tea.Cmd
	h.scaling, cmd = h.scaling.Update(msg)
	return h, cmd
}

func (h host) View() tea.View { return tea.NewView(h.scaling.View() + "\nmy own status line") }

func ExampleModel() {
	scaling, err := tui.New(context.Background(), smallProblem(), engine.Options{Algorithm: engine.RAS})
	if err != nil {
		log.Fatal(err)
	}
	_, err = tea.NewProgram(host{scaling}).Run()
	scaling.Close()
	if err != nil {
		log.Fatal(err)
	}
}
