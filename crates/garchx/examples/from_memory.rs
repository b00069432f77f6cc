//! Fits and forecasts simulated returns: `cargo run -p garchx --example from_memory`.

use garchx::{
    Assumption, Data, Error, Errors, FitRequest, ForecastRequest, Report, SimulateRequest,
    Transform, Watch,
};

fn main() -> Result<(), Error> {
    let watch = Watch::default();
    let process = SimulateRequest {
        n: 3000,
        arch: vec![0.08],
        garch: vec![0.8],
        beta2: 0.1,
        df: Some(6.0),
        ..Default::default()
    };
    let path = process.run(&watch)?;
    let data = Data::new("y", path.y).with_covariate("x", &path.x, Transform::Square, 1);

    let model = FitRequest {
        errors: Errors::StudentT,
        ..Default::default()
    };
    let fit = model.run(data, &watch)?;
    println!("{}", fit.text(false));

    let ahead = ForecastRequest {
        horizon: 5,
        x_assume: Some(Assumption::Mean),
        ..Default::default()
    };
    for step in fit.forecast(&ahead, &watch)?.steps {
        println!("step {}: variance {:.3}", step.step, step.variance);
    }
    Ok(())
}
