use formwork_core::css::compact;

#[test]
fn only_comments_and_spare_marks_go() {
    for (css, wanted) in [
        ("/* a \"b */\n.a > b, .c {\n  top: 0;\n  left: 0; /* d */\n}\n", ".a>b,.c{top:0;left:0}"),
        (".a :is(b) [c]:hover { width: calc(1px + 2em) }", ".a :is(b) [c]:hover{width:calc(1px + 2em)}"),
        (r#"a::after { content: " *; /* ↑ */ }" / ""; }"#, r#"a::after{content:" *; /* ↑ */ }" / ""}"#),
        ("@supports (a: b) and (c) { }", "@supports (a:b) and (c){}"),
    ] {
        let mut out = vec![0; compact(css, &mut [])];
        compact(css, &mut out);
        assert_eq!(str::from_utf8(&out), Ok(wanted));
    }
}
