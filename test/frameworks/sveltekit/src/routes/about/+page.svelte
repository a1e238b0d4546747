<h1>About</h1>
<a href="/auth/login" rel="external">Sign in</a>
