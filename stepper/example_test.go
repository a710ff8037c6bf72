package stepper_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/samples"
	"github.com/matscale/matscale/stepper"
)

func Example() {
	sample, size, _ := samples.Find("outliers")
	data, _ := sample.Build(size)
	p, _ := data.Problem()

	ctx := context.Background()
	s, err := stepper.New(ctx, p, engine.Options{Algorithm: engine.Scaling3})
	if err != nil {
		log.Fatal(err)
	}
	defer s.Close()

	recursion, _ := stepper.ParseBreakpoint("mwu-basic")
	if found, _ := s.Forward(ctx, recursion.Hit); found {
		fmt.Printf("%v in %v\n", s.Event().Kind, s.Event().Stack)
	}
	if moved, _ := s.Prev(ctx); moved {
		fmt.Println(s.Event().Kind, "at line", s.Event().Line, "of", s.Event().Routine())
	}
	// Output:
	// round in [Scaling3 MWUfull MWUbasic]
	// recurse at line 11 of MWUfull
}

func ExampleFollow() {
	values := [2][2]float64{{1, 2}, {3, 4}}
	a, _ := engine.NewMatrix(engine.Entries{Rows: 2, Cols: 2, Values: []float64{1, 2, 3, 4}})
	p, _ := engine.NewProblem(a, nil, nil)

	// Sinkhorn's iteration, which starts afresh whenever it is ranged over.
	sinkhorn := func(yield func(engine.Factors) bool) {
		u, v := []float64{1, 1}, []float64{1, 1}
		logs := func(w []float64) []float64 { return []float64{math.Log(w[0]), math.Log(w[1])} }
		for yield(engine.Factors{LogRows: logs(u), LogCols: logs(v)}) {
			for i := range u {
				u[i] = 1 / (values[i][0]*v[0] + values[i][1]*v[1])
			}
			for j := range v {
				v[j] = 1 / (values[0][j]*u[0] + values[1][j]*u[1])
			}
		}
	}

	ctx := context.Background()
	s, err := stepper.Follow(ctx, p, sinkhorn, engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer s.Close()

	show := func() { fmt.Printf("step %d: %v, error %.0e\n", s.Event().Step, s.Event().Kind, s.Event().Error) }
	small, _ := stepper.ParseBreakpoint("error<1e-4")
	if found, _ := s.Forward(ctx, small.Hit); found {
		show()
	}
	if moved, _ := s.Prev(ctx); moved {
		show()
	}
	if err := s.Seek(ctx, 1000); err == nil {
		show()
		fmt.Println(s.Status())
	}
	// Output:
	// step 3: iterate, error 4e-06
	// step 2: iterate, error 3e-04
	// step 6: done, error 4e-10
	// converged
}
