from benchmarks.topics import main

if __name__ == "__main__":
    main()
