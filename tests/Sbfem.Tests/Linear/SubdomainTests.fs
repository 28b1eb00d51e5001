module Sbfem.Tests.SubdomainTests
