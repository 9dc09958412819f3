//! The Gröbner method beside Singular, which gets the paper's ideals through `codefam export`.

use crate::measure::*;

const PATIENCE: f64 = 40.0;

/// After the export's ring: `idealAt(t)` is I^t, with the products reduced by the field equations.
fn preamble(family: &str, input: &str) -> String {
    let (_, report) = ours(&format!("analyse {family} --at-least 1"), input);
    let (m, k, q) = (
        report["parameters"].as_array().unwrap().len(),
        report["k"].as_u64().unwrap() as usize,
        &report["q"],
    );
    let arguments: Vec<&str> =
        ["export"].into_iter().chain(family.split(' ')).chain(["--to", "singular"]).collect();
    let main = (m + 1..=m + 2 * k).rev().map(|i| format!("varstr({i})"));
    let names =
        main.clone().chain((1..=m).map(|i| format!("varstr({i})"))).collect::<Vec<_>>().join(" + \",\" + ");
    let order = if m > 0 { format!("(dp({}), dp({m}))", 2 * k) } else { "dp".into() };
    let export = once(BINARY, &arguments, input).stdout;
    format!(
        "{export} system(\"--ticks-per-sec\", 1000); int i; int j;
        ideal moved = coordinates;
        for (i = 1; i <= {k}; i++) {{ moved = subst(moved, var({m} + i), second(i)); }}
        matrix differences = matrix(coordinates) - matrix(moved);
        string allNames = {names}; string mainNames = {main};
        execute(\"ring blocks = {q}, (\" + allNames + \"), {order};\");
        ideal entries = ideal(imap(familyRing, differences));
        ideal fieldEquations;
        for (i = 1; i <= nvars(basering); i++) {{ fieldEquations[i] = var(i)^{q} - var(i); }}
        fieldEquations = std(fieldEquations);
        proc idealAt(int t) {{
          list products = ideal(1); int i; int j;
          for (j = 1; j <= t; j++) {{ products[j + 1] = ideal(0); }}
          for (i = 1; i <= ncols(entries); i++) {{ for (j = t; j >= 1; j--) {{
            products[j + 1] = products[j + 1] + reduce(products[j] * entries[i], fieldEquations); }} }}
          return(products[t + 1] + fieldEquations);
        }}\n",
        main = main.collect::<Vec<_>>().join(" + \",\" + "),
    )
}

/// Singular's own clock around its calls, and the figure that it found; `None` if it takes too long.
fn singular(script: &str) -> Option<(f64, u64)> {
    let run = once("timeout", &[&(PATIENCE + 5.0).to_string(), "Singular", "-q"], script);
    assert!(!run.stdout.contains("? "), "{}", run.stdout);
    let (milliseconds, figure) = run.stdout.lines().last()?.strip_prefix("result ")?.split_once(' ')?;
    Some((milliseconds.parse::<f64>().ok()? / 1e3, figure.parse().ok()?))
        .filter(|result| result.0 <= PATIENCE)
}

fn report(work: &str, peers: &[Option<f64>], seconds: f64) {
    let cell = |peer: &Option<f64>| peer.map_or(format!("over {PATIENCE} s"), time);
    let best = peers.iter().flatten().copied().reduce(f64::min);
    let ratio = best.map_or(format!("over {}", ratio(PATIENCE, seconds)), |best| ratio(best, seconds));
    row(&[
        work,
        &cell(&peers[0]),
        &cell(&peers[1]),
        &peers.get(2).map_or("no parameters".into(), cell),
        &time(seconds),
        &ratio,
    ]);
}

fn one_basis(name: &str, t: usize) {
    let (seconds, system) = ours(&format!("basis {name} --ideal distance -t {t} --order degrevlex"), "");
    let figure =
        |segment: &serde_json::Value, key: &str| segment[key].as_str().unwrap().parse::<u64>().unwrap();
    let points: u64 = system["segments"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| figure(it, "members") * figure(it, "points"))
        .sum();
    let start = preamble(name, "") + &format!("ideal given = idealAt({t});\n");
    let direct = ["std", "slimgb"].map(|engine| {
        let result = singular(&format!(
            "{start} i = rtimer; ideal found = {engine}(given); j = rtimer - i; \"result\", j, vdim(found);"
        ));
        result.inspect(|result| assert_eq!(result.1, points)).map(|result| result.0)
    });
    let (q, parameters) = (&system["q"], system["parameters"].as_array().unwrap());
    let names = parameters.iter().map(|it| it.as_str().unwrap()).collect::<Vec<_>>();
    let equations = names.iter().map(|name| format!("{name}^{q} - {name}")).collect::<Vec<_>>().join(", ");
    let comprehensive = singular(&format!(
        "{start} LIB \"grobcov.lib\"; given = reduce(given, std(ideal({equations})));
        execute(\"ring overParameters = ({q}, {}), (\" + mainNames + \"), dp;\");
        ideal given = simplify(imap(blocks, given), 2); i = rtimer;
        def found = cgsdr(given, \"null\", ideal({equations})); \"result\", rtimer - i, size(found);",
        names.join(", ")
    ));
    report(&format!("{name}, I^{t}"), &[direct[0], direct[1], comprehensive.map(|result| result.0)], seconds);
}

fn papers_loop(work: &str, family: &str, input: &str) {
    let (seconds, analysis) = ours(&format!("analyse {family} --method groebner"), input);
    let (start, size) = (preamble(family, input), 1u64 << analysis["k"].as_u64().unwrap());
    let peers = ["std", "slimgb"].map(|engine| {
        let result = singular(&format!(
            "{start} int t = 1; int spent; ideal given; ideal found;
            while (1) {{ given = idealAt(t + 1); i = rtimer; found = {engine}(given);
            spent = spent + rtimer - i;
              if (vdim(found) > {size}) {{ break; }} t++; }}
            \"result\", spent, t;"
        ));
        result.inspect(|result| assert_eq!(analysis["distance"]["min"], result.1)).map(|result| result.0)
    });
    report(work, &peers, seconds);
}

pub fn against_singular() {
    if once("Singular", &["-q"], "1;").stdout == "1\n" {
        header(&["work", "`std`", "`slimgb`", "`cgsdr`", "codefam", "ratio to the best"]);
        for (name, t) in [("ternary-twist", 3), ("nordstrom-robinson-twist", 3), ("quintic-13", 2)] {
            one_basis(name, t);
        }
        papers_loop("random (16,8) code, the paper's loop", "- --field 2", &random_code(8).1);
        papers_loop("nordstrom-robinson, the paper's loop", "nordstrom-robinson", "");
    } else {
        println!("Singular is missing");
    }
    header(&["k", "distance", "the paper's loop on a random (2k,k) code"]);
    let measure = |k: usize| {
        let (seconds, report) = ours("analyse - --field 2 --method groebner", &random_code(k).1);
        row(&[&k.to_string(), &report["distance"]["min"].to_string(), &time(seconds)]);
        (k as f64, seconds.log2())
    };
    println!("\nFitted growth: 2^({:.2} k)", slope(&(7..=11).map(measure).collect::<Vec<_>>()));
}
