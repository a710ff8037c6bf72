package engine

import (
	"context"
	"math"
	"slices"

	"github.com/matscale/matscale/engine/internal/flow"
	"github.com/matscale/matscale/engine/internal/sparse"
)

// A signed table is a transshipment. A positive entry leads from its row to its
// column, and a negative one back. A row supplies its target and a column takes
// its own. Finite factors exist just when some flow is positive on every arc.

// network lists the heads of each vertex's arcs.
type network [][]int32

// components numbers the strong components so that no arc leads to a lower number.
func (g network) components() (count int, component []int32) {
	return flow.Components(len(g), func(v int32) ([]int32, int32) { return g[v], 0 })
}

func (g network) reversed() network {
	back := make(network, len(g))
	for v, heads := range g {
		for _, head := range heads {
			back[head] = append(back[head], int32(v))
		}
	}
	return back
}

// reach marks the given vertices, and all that they lead to.
func (g network) reach(from []int32) []bool {
	reached := make([]bool, len(g))
	for todo := slices.Clone(from); len(todo) > 0; {
		v := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if !reached[v] {
			reached[v] = true
			todo = append(todo, g[v]...)
		}
	}
	return reached
}

// network has a vertex for each row, and then one for each column.
func (s *signedTable) network() network {
	d, n := s.parts[0].Dims()
	g := make(network, d+n)
	for i := range d {
		js, _ := s.parts[0].stored.Row(i)
		g[i] = make([]int32, len(js))
		for k, j := range js {
			g[i][k] = int32(d) + j
		}
		js, _ = s.parts[1].stored.Row(i)
		for _, j := range js {
			g[d+int(j)] = append(g[d+int(j)], int32(i))
		}
	}
	return g
}

// depots is a network whose strong components are merged, as any amount can move about inside one.
type depots struct {
	arcs           network // only to higher numbers
	of             []int32 // by line
	supply, demand []float64
}

// newDepots keeps supply and demand apart: what their difference may be rounding of depends on both.
func newDepots(g network, supplies []float64) depots {
	count, of := g.components()
	ds := depots{arcs: make(network, count), of: of, supply: make([]float64, count), demand: make([]float64, count)}
	gives, takes := make([][]float64, count), make([][]float64, count)
	for v, heads := range g {
		gives[of[v]] = append(gives[of[v]], max(supplies[v], 0))
		takes[of[v]] = append(takes[of[v]], max(-supplies[v], 0))
		for _, head := range heads {
			if of[head] != of[v] {
				ds.arcs[of[v]] = append(ds.arcs[of[v]], of[head])
			}
		}
	}
	for v, heads := range ds.arcs {
		slices.Sort(heads)
		ds.arcs[v] = slices.Compact(heads)
		ds.supply[v], ds.demand[v] = flow.Total(gives[v]), flow.Total(takes[v])
	}
	return ds
}

// route solves the transshipment as a plain flow. Each depot is a row that sends and a column that
// receives, and a stock on their diagonal entry lets goods pass through. The stock is no larger than
// it need be, as it hides a shortfall that is below its own rounding.
func (ds depots) route(ctx context.Context) *flow.Flow {
	n := len(ds.arcs)
	total := flow.Total(ds.supply)
	in, out := make([]float64, n), make([]float64, n) // bounds on what can arrive and leave
	for v, heads := range ds.arcs {
		for _, head := range heads {
			in[head] = min(in[head]+in[v]+ds.supply[v], total)
		}
	}
	for v, heads := range slices.Backward(ds.arcs) {
		for _, head := range heads {
			out[v] = min(out[v]+out[head]+ds.demand[head], total)
		}
	}
	r, c := make([]float64, n), make([]float64, n)
	start := make([]int32, n+1)
	var col []int32
	for v, heads := range ds.arcs {
		stock := 2 * min(in[v], out[v])
		r[v], c[v] = ds.supply[v]+stock, ds.demand[v]+stock
		col = append(append(col, int32(v)), heads...)
		start[v+1] = int32(len(col))
	}
	return flow.Max(ctx, sparse.NewCSR(n, n, start, col, ones(len(col))), r, c)
}

// blocks joins the depots between which goods can move, and returns each line's block.
func (ds depots) blocks(routed *flow.Flow) (count int, block []int32) {
	_, sender, receiver := routed.Blocks()
	both := make(network, len(ds.arcs))
	for v, heads := range ds.arcs {
		both[v] = append(both[v], heads...)
		for _, head := range heads {
			if sender[v] == receiver[head] {
				both[head] = append(both[head], int32(v))
			}
		}
	}
	count, ofDepot := both.components()
	block = make([]int32, len(ds.of))
	for line, depot := range ds.of {
		block[line] = ofDepot[depot]
	}
	return count, block
}

// closedSet returns the rows and columns of the depots that some lead to along the given arcs.
func (ds depots) closedSet(arcs network, from []int32, d int) (rows, cols []int32) {
	reached := arcs.reach(from)
	for line, depot := range ds.of {
		switch {
		case !reached[depot]:
		case line < d:
			rows = append(rows, int32(line))
		default:
			cols = append(cols, int32(line-d))
		}
	}
	return rows, cols
}

// diagnoseSigned returns nil if ctx ends first.
func (p *Problem) diagnoseSigned(ctx context.Context) *diagnosis {
	d := &diagnosis{Diagnosis: Diagnosis{
		Verdict:       Infeasible,
		RowTotal:      p.rowTotal,
		ColTotal:      p.colTotal,
		UnequalTotals: !p.signedTotalsAgree(),
	}}
	in := p.core
	rows := len(in.r)
	g := in.signed.network()
	supplies := slices.Concat(in.r, in.c)
	for v := rows; v < len(supplies); v++ {
		supplies[v] = -supplies[v]
	}
	stuckRows, stuckCols := stuckLines(g, supplies, rows)
	d.EmptyRows, d.EmptyCols = p.rows.number(stuckRows), p.cols.number(stuckCols)
	if d.UnequalTotals {
		return d
	}
	ds := newDepots(g, supplies)
	routed := ds.route(ctx)
	if routed == nil {
		return nil
	}
	if p.proveShort(d, ds, routed) || stuckRows != nil || stuckCols != nil {
		return d
	}
	var block []int32
	d.Verdict = Exact
	d.Blocks, block = ds.blocks(routed)
	for v, heads := range g {
		for _, head := range heads {
			if block[v] != block[head] {
				d.Verdict = Limit
				d.Vanishing++
			}
		}
	}
	d.rowBlock, d.colBlock = block[:rows:rows], block[rows:]
	d.RowBlock, d.ColBlock = p.rows.spreadBlocks(d.rowBlock), p.cols.spreadBlocks(d.colBlock)
	return d
}

// stuckLines returns those with no entry of their target's sign.
func stuckLines(g network, supplies []float64, d int) (rows, cols []int32) {
	entered := make([]bool, len(g))
	for _, heads := range g {
		for _, head := range heads {
			entered[head] = true
		}
	}
	for v, supply := range supplies {
		switch stuck := supply > 0 && len(g[v]) == 0 || supply < 0 && !entered[v]; {
		case stuck && v < d:
			rows = append(rows, int32(v))
		case stuck:
			cols = append(cols, int32(v-d))
		}
	}
	return rows, cols
}

// proveShort sets the certificates, if the flow has any that the targets themselves bear out.
func (p *Problem) proveShort(d *diagnosis, ds depots, routed *flow.Flow) (short bool) {
	surplus := func(rows, cols []int32) float64 {
		c := p.certificate(rows, cols)
		net := c.RowTotal - c.ColTotal
		if math.Abs(net) <= flow.Tolerance/2*max(math.Abs(c.RowTotal), math.Abs(c.ColTotal)) {
			return 0
		}
		return net
	}
	senders, receivers := routed.Violations()
	var rows, cols flow.Violation
	if is, js := ds.closedSet(ds.arcs, senders.Lines, len(p.core.r)); surplus(is, js) > 0 {
		rows = flow.Violation{Lines: is, Crossing: js}
	}
	if is, js := ds.closedSet(ds.arcs.reversed(), receivers.Lines, len(p.core.r)); surplus(is, js) < 0 {
		cols = flow.Violation{Lines: js, Crossing: is}
	}
	if isEmpty(rows) && isEmpty(cols) {
		return false
	}
	d.ShortRows, d.ShortCols = p.certificates(rows, cols)
	return true
}
