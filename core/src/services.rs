//! Services by type, made on first use.

use rustc_hash::FxHashMap;
use std::{
    any::{Any, TypeId, type_name},
    sync::{Arc, Mutex, PoisonError},
};

type Instance = Arc<dyn Any + Send + Sync>;
type Instances = Arc<Mutex<FxHashMap<TypeId, Instance>>>;
type Factory = dyn Fn(&Services) -> Result<Instance, ServiceError> + Send + Sync;
type Interceptor = dyn Fn(ServiceCall) -> Box<dyn FnOnce() + Send> + Send + Sync;

/// Why there is no service.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ServiceError {
    /// Nothing makes this type.
    #[error("no service {0} is registered: add it with `Services::app` or `Services::page`")]
    Unknown(&'static str),
    /// A page's service was asked for where there is no page, or by a service that outlives it.
    #[error("{0} belongs to a page: use it inside one, and not from an app service")]
    NoPage(&'static str),
    /// Making this service needs the service itself.
    #[error("the service {0} depends on itself: break the cycle")]
    Cycle(&'static str),
}

/// A call that an interceptor is told of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ServiceCall {
    /// The service's type.
    pub service: &'static str,
    /// The name that the caller gave.
    pub method: &'static str,
}

/// Services by type. It needs no browser, so a presenter that takes it can be tested natively.
///
/// ```
/// # use formwork_core::services::*; use std::sync::Arc;
/// trait Prices: Send + Sync {
///     fn cents(&self, product: &str) -> u64;
/// }
///
/// struct Checkout {
///     prices: Service<Arc<dyn Prices>>,
/// }
///
/// impl Checkout {
///     fn total(&self, product: &str, quantity: u64) -> u64 {
///         quantity * self.prices.call("cents", |prices| prices.cents(product))
///     }
/// }
///
/// # struct Catalogue; impl Prices for Catalogue { fn cents(&self, _: &str) -> u64 { 999 } }
/// let services = Services::new()
///     .app(|_| Ok(Arc::new(Catalogue) as Arc<dyn Prices>))
///     .page(|services| Ok(Checkout { prices: services.get()? }))
///     .intercept(|call| move || println!("{} has answered {}", call.service, call.method));
///
/// // In a test, a later registration replaces an earlier one.
/// struct Flat;
/// impl Prices for Flat {
///     fn cents(&self, _: &str) -> u64 { 100 }
/// }
/// let test = services.app(|_| Ok(Arc::new(Flat) as Arc<dyn Prices>)).for_page();
/// assert_eq!(test.get::<Checkout>()?.total("tea", 3), 300);
/// # Ok::<(), ServiceError>(())
/// ```
#[derive(Clone, Default)]
pub struct Services {
    /// With whether each belongs to a page.
    factories: FxHashMap<TypeId, (bool, Arc<Factory>)>,
    interceptors: Vec<Arc<Interceptor>>,
    of_app: Instances,
    of_page: Option<Instances>,
    making: Vec<TypeId>,
}

impl Services {
    /// No services.
    pub fn new() -> Self {
        Self::default()
    }

    /// Registers a service of which the app has one.
    #[must_use]
    pub fn app<T: Send + Sync + 'static>(
        self,
        make: impl Fn(&Self) -> Result<T, ServiceError> + Send + Sync + 'static,
    ) -> Self {
        self.register(false, make)
    }

    /// Registers a service of which each page has its own.
    #[must_use]
    pub fn page<T: Send + Sync + 'static>(
        self,
        make: impl Fn(&Self) -> Result<T, ServiceError> + Send + Sync + 'static,
    ) -> Self {
        self.register(true, make)
    }

    /// Wraps every [`Service::call`]: `before` runs first, and the closure that it returns runs after.
    ///
    /// The interceptor added first is the outermost.
    #[must_use]
    pub fn intercept<After: FnOnce() + Send + 'static>(
        mut self,
        before: impl Fn(ServiceCall) -> After + Send + Sync + 'static,
    ) -> Self {
        self.interceptors.push(Arc::new(move |call| Box::new(before(call))));
        self
    }

    /// The same app services, and new page services. Every page calls this.
    #[must_use]
    pub fn for_page(&self) -> Self {
        Self { of_page: Some(Instances::default()), ..self.clone() }
    }

    /// The service of a type, which is made if this is its first use.
    pub fn get<T: Send + Sync + 'static>(&self) -> Result<Service<T>, ServiceError> {
        let kind = TypeId::of::<T>();
        let name = type_name::<T>();
        let (is_page, make) = self.factories.get(&kind).ok_or(ServiceError::Unknown(name))?;
        let home =
            if *is_page { self.of_page.as_ref().ok_or(ServiceError::NoPage(name))? } else { &self.of_app };
        let instances = || home.lock().unwrap_or_else(PoisonError::into_inner);
        let known = instances().get(&kind).cloned();
        let instance = match known {
            Some(instance) => instance,
            None if self.making.contains(&kind) => return Err(ServiceError::Cycle(name)),
            None => {
                let of_page = self.of_page.clone().filter(|_| *is_page);
                let made =
                    make(&Self { of_page, making: [&self.making[..], &[kind]].concat(), ..self.clone() })?;
                instances().entry(kind).or_insert(made).clone()
            }
        };
        let instance = instance.downcast().map_err(|_| ServiceError::Unknown(name))?;
        Ok(Service { instance, interceptors: self.interceptors.clone().into() })
    }

    /// What was made before may depend on what this replaces, so it is not carried over.
    fn register<T: Send + Sync + 'static>(
        mut self,
        is_page: bool,
        make: impl Fn(&Self) -> Result<T, ServiceError> + Send + Sync + 'static,
    ) -> Self {
        self.factories
            .insert(TypeId::of::<T>(), (is_page, Arc::new(move |services| Ok(Arc::new(make(services)?)))));
        Self {
            of_app: Instances::default(),
            of_page: self.of_page.as_ref().map(|_| Instances::default()),
            ..self
        }
    }
}

/// A service. It dereferences to `T`, and [`call`](Self::call) goes through the interceptors.
pub struct Service<T> {
    instance: Arc<T>,
    interceptors: Arc<[Arc<Interceptor>]>,
}

impl<T> Clone for Service<T> {
    fn clone(&self) -> Self {
        Self { instance: self.instance.clone(), interceptors: self.interceptors.clone() }
    }
}

impl<T> std::ops::Deref for Service<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.instance
    }
}

/// Ends the interceptors, innermost first, also when an async call is cancelled.
struct Intercepted(Vec<Box<dyn FnOnce() + Send>>);

impl Drop for Intercepted {
    fn drop(&mut self) {
        for after in self.0.drain(..).rev() {
            after();
        }
    }
}

impl<T> Service<T> {
    /// Uses the service inside the interceptors.
    pub fn call<R>(&self, method: &'static str, act: impl FnOnce(&T) -> R) -> R {
        let _around = self.begin(method);
        act(&self.instance)
    }

    /// Like [`call`](Self::call), until the work ends.
    pub async fn call_async<R>(&self, method: &'static str, act: impl AsyncFnOnce(&T) -> R) -> R {
        let _around = self.begin(method);
        act(&self.instance).await
    }

    fn begin(&self, method: &'static str) -> Intercepted {
        Intercepted(
            self.interceptors
                .iter()
                .map(|before| before(ServiceCall { service: type_name::<T>(), method }))
                .collect(),
        )
    }
}
