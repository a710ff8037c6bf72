package engine_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/matscale/matscale/engine"
)

func ExampleSolve() {
	values := []float64{1, 2, 3, 4}
	a, err := engine.NewMatrix(engine.Entries{Rows: 2, Cols: 2, Values: values})
	if err != nil {
		log.Fatal(err)
	}
	p, err := engine.NewProblem(a, []float64{30, 70}, []float64{50, 50})
	if err != nil {
		log.Fatal(err)
	}
	result, err := engine.Solve(context.Background(), p, engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	entry := func(i, j int) float64 {
		return values[2*i+j] * math.Exp(result.LogRowFactors[i]+result.LogColFactors[j])
	}
	fmt.Println(result.Status)
	fmt.Printf("%.2f %.2f\n%.2f %.2f\n", entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1))
	// Output:
	// converged
	// 12.88 17.12
	// 37.12 32.88
}

func ExampleProblem_Diagnose() {
	a, _ := engine.NewMatrix(engine.Entries{Rows: 3, Cols: 3, Values: []float64{1, 1, 1, 1, 0, 0, 1, 0, 0}})
	p, _ := engine.NewProblem(a, nil, nil)
	d := p.Diagnose()
	fmt.Println(d.Verdict)
	fmt.Printf("rows %v need %g but reach only columns %v\n", d.ShortRows.Rows, d.ShortRows.RowTotal, d.ShortRows.Cols)
	// Output:
	// infeasible
	// rows [1 2] need 2 but reach only columns [0]
}

func ExampleRun_Events() {
	a, _ := engine.NewMatrix(engine.Entries{Rows: 2, Cols: 2, Values: []float64{1, 2, 3, 4}})
	p, _ := engine.NewProblem(a, nil, nil)
	run, _ := engine.NewRun(p, engine.Options{Algorithm: engine.RAS, Epsilon: 1e-4})
	for e := range run.Events(context.Background()) {
		fmt.Printf("%v, error %.0e\n", e.Kind, e.Error)
	}
	// Output:
	// start, error 3e-01
	// columns, error 3e-01
	// iterate, error 3e-03
	// columns, error 3e-03
	// iterate, error 4e-05
	// done, error 4e-05
}

func ExampleFromMat() {
	table := mat.NewDense(3, 3, []float64{
		1, 2, 3,
		3, 4, 7,
		4, 6, 10,
	})
	a, err := engine.FromMat(table.Slice(0, 2, 0, 2)) // without the totals
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Entries().Values)
	// Output:
	// [1 2 3 4]
}

func ExampleResult_Dense() {
	a, _ := engine.FromMat(mat.NewDense(2, 2, []float64{1, 2, 3, 4}))
	p, _ := engine.NewProblem(a, []float64{30, 70}, []float64{50, 50})
	result, err := engine.Solve(context.Background(), p, engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", mat.Formatted(result.Dense()))
	// Output:
	// ⎡12.88  17.12⎤
	// ⎣37.12  32.88⎦
}
