use formwork_core::services::{ServiceError, Services};
use std::sync::{
    Arc, Mutex,
    atomic::{AtomicU32, Ordering},
};

struct OfApp(u32);
struct OfPage(u32);

#[test]
fn a_service_is_made_on_first_use_once_for_the_app_or_once_for_each_page() {
    static MADE: AtomicU32 = AtomicU32::new(0);
    let next = || MADE.fetch_add(1, Ordering::Relaxed);
    let services = Services::new().app(move |_| Ok(OfApp(next()))).page(move |_| Ok(OfPage(next())));
    let one = services.for_page();
    let two = services.for_page();
    assert_eq!(MADE.load(Ordering::Relaxed), 0);
    let numbers =
        [&one, &one, &two].map(|page| (page.get::<OfApp>().unwrap().0, page.get::<OfPage>().unwrap().0));
    assert_eq!(numbers, [(0, 1), (0, 1), (0, 2)]);
}

#[test]
fn a_missing_captive_or_circular_service_is_an_error_that_names_it() {
    assert_eq!(Services::new().get::<u8>().err(), Some(ServiceError::Unknown("u8")));
    let captive = Services::new().page(|_| Ok(1_u8)).app(|services| Ok(u16::from(*services.get::<u8>()?)));
    assert_eq!(captive.for_page().get::<u16>().err(), Some(ServiceError::NoPage("u8")));
    let circular = captive.app(|services| Ok(*services.get::<u16>()? as u8));
    assert_eq!(circular.get::<u16>().err(), Some(ServiceError::Cycle("u16")));
}

#[test]
fn interceptors_wrap_a_call_with_the_first_outermost() {
    let log = Arc::new(Mutex::new(Vec::new()));
    let logging = |services: Services, name: &'static str| {
        let log = log.clone();
        services.intercept(move |call| {
            log.lock().unwrap().push(format!("{name} before {}::{}", call.service, call.method));
            let log = log.clone();
            move || log.lock().unwrap().push(format!("{name} after"))
        })
    };
    let services = logging(logging(Services::new().app(|_| Ok(2_u8)), "outer"), "inner");
    services.get::<u8>().unwrap().call("show", |value| log.lock().unwrap().push(value.to_string()));
    assert_eq!(
        *log.lock().unwrap(),
        ["outer before u8::show", "inner before u8::show", "2", "inner after", "outer after"]
    );
}

#[test]
fn an_async_call_is_wrapped_until_it_ends_or_is_cancelled() {
    static ENDED: AtomicU32 = AtomicU32::new(0);
    let services =
        Services::new().app(|_| Ok(2_u8)).intercept(|_| || _ = ENDED.fetch_add(1, Ordering::Relaxed));
    let service = services.get::<u8>().unwrap();
    let mut call = Box::pin(service.call_async("wait", async |_| std::future::pending::<()>().await));
    assert!(call.as_mut().poll(&mut std::task::Context::from_waker(std::task::Waker::noop())).is_pending());
    assert_eq!(ENDED.load(Ordering::Relaxed), 0);
    drop(call);
    assert_eq!(ENDED.load(Ordering::Relaxed), 1);
}
