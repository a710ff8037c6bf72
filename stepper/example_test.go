package stepper_test

import (
	"context"
	"fmt"
	"log"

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
